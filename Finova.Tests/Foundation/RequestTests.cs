using System.Reflection;
using System.Text;
using System.Text.Json;
using CsCheck;
using Finova.Core.Foundation;
using Finova.Functions.Http;

namespace Finova.Tests.Foundation;

public sealed class RequestTests
{
    private static readonly string[] Texts =
        [.. TextValueTests.Samples, "1", "30", "true", "2027-01-31", "2027-01-31T23:59:00+03:00", "9999-12-31T23:59:59.999999999-14:00"];

    private static readonly Gen<string> AnyJson = Gen.OneOf(
        Inputs.Text(Texts).Select(Wire.Json),
        Inputs.Among("null", "true", "0", "-1", "0.001", "1e400", new string('9', 400),
            "\"\"", "[]", "[null]", "[[1]]", "{}", "{\"a\":{}}"));

    public static TheoryData<Type> Kinds =>
    [
        .. new[] { typeof(Request), typeof(WebPipeline) }.SelectMany(type => type.Assembly.GetTypes())
            .Where(type => type.IsSubclassOf(typeof(Request)) && !type.IsAbstract && !type.ContainsGenericParameters),
    ];

    [Fact]
    public void Any_bytes_give_a_named_refusal_or_an_object_whose_text_can_all_be_read() => Inputs.Bytes(
            """{"name":"Ng’ombe \ud83c\udf93","metadata":{"a":[1,2.5e3,null]}}""", $"{{\"a\":{new('[', 31)}{new(']', 31)}}}")
        .AreReadOrRefused(body => RequestReader.ParseJson(body), (_, json) => Assert.StartsWith("{", Wire.Json(json)));

    [Theory, MemberData(nameof(Kinds))]
    public void Any_body_or_query_gives_a_request_with_its_required_fields_or_a_refusal_that_names_fields(Type kind) =>
        typeof(RequestTests).GetMethod(nameof(Check), BindingFlags.NonPublic | BindingFlags.Static)
            .MakeGenericMethod(kind).CreateDelegate<Action>()();

    private static void Check<T>() where T : Request
    {
        ObjectOf(typeof(T)).ForAll(body =>
        {
            var json = RequestReader.ParseJson(Encoding.UTF8.GetBytes(body)).Value;
            AssertWhole(RequestReader.Read<T>(json));
            AssertWhole(RequestReader.Read<T>(name => json.TryGetProperty(name, out var value) ? value.ToString() : null));
        }, cases: 400);
        Inputs.Text(Texts).ForAll(text => AssertWhole(RequestReader.Read<T>(_ => text)), cases: 100);
    }

    private static void AssertWhole<T>(Result<T> result) where T : Request
    {
        if (result.IsOk(out var request, out var refusal))
        {
            Assert.All(Field.Of(typeof(T)).Where(field => field.IsRequired), field => Assert.NotNull(field.Property.GetValue(request)));
            return;
        }
        Inputs.AssertNamed(refusal);
        Assert.NotEmpty(refusal.Fields);
    }

    /// <summary>Most fields are valid, so that the rules across fields are reached too.</summary>
    private static Gen<string> ObjectOf(Type type)
    {
        // The long name is cut, in the refusal, in the middle of its emoji.
        var unknown = Gen.OneOf(Inputs.Text("x"), Gen.Const(new string('x', 98) + "🎓")).Select(name => $"{Wire.Json("?" + name)}:1");
        return Field.Of(type)
            .Select(field => Gen.Frequency(
                (field.IsRequired ? 1 : 8, Gen.Const("")), (10, ValueOf(field.Type).Select(value => $"\"{field.Name}\":{value}"))))
            .Aggregate(Gen.Frequency((9, Gen.Const("")), (1, unknown)),
                (before, member) => Gen.Select(before, member, (a, b) => $"{a},{b}".Trim(',')))
            .Select(members => $"{{{members}}}");
    }

    private static Gen<string> ValueOf(Type type) => Gen.Frequency((1, AnyJson), (5,
        type.IsSubclassOf(typeof(Request)) ? ObjectOf(type)
        : type.IsArray ? ValueOf(type.GetElementType()).Array[1, 3].Select(items => $"[{string.Join(',', items)}]")
        : type.IsEnum ? Inputs.Among([.. Enum.GetValues(type).Cast<Enum>().Select(choice => Wire.Json(choice.Name()))])
        : Inputs.Among([.. Texts.Select(Wire.Json).Concat(["{}", "1", "true"]).Where(json => Fits(type, json)).DefaultIfEmpty("null")])));

    private static bool Fits(Type type, string json) =>
        type.GetMethod("Parse", [typeof(string)]) is { ReturnType.IsGenericType: true } parse
            ? ((dynamic)parse.Invoke(null, [json.Trim('"')])).Refusal is null
            : Record.Exception(() => JsonSerializer.Deserialize(json, type, Wire.Options)) is null;
}
