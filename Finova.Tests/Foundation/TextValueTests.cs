using System.Buffers.Text;
using System.Reflection;
using System.Text;
using CsCheck;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Tests.Foundation;

public sealed class TextValueTests
{
    private const string Stamp = "01jh9x2k3m4n5p6q7r8s", Id = "pay_0123456789ab" + Stamp;
    private static readonly string Account = new('a', AccountId.Length);
    private static readonly string[] Positions = ["000000000042", Stamp, Stamp + ":~", Stamp + ":0123abcd"];
    private static readonly string[] Urls =
        ["https://school.example/hook?a=1", "http://127.0.0.1:8080/", "https://[::1]/", "https://é.example"];

    /// <summary>At least one valid text for each kind of value.</summary>
    internal static readonly string[] Samples =
    [
        "502500.00", "0.5", "TZS", "50250000 TZS", "+255712000001", "ST-MARYS", "63675386", "apps:read", "bursar@school.example",
        "settlement.*", Stamp, Id, Account, $"{Account}-live-0123456789ab", Urls[0], new Cursor(Stamp).ToString(),
        "2.125", "123-456-789", "A",
    ];

    public static TheoryData<Type> Kinds =>
        [.. typeof(Amount).Assembly.GetTypes().Where(type => type.IsClass && TextConverter.IsText(type))];

    [Theory, MemberData(nameof(Kinds))]
    public void Any_text_gives_a_named_refusal_or_a_value_that_survives_being_written_and_stored(Type kind) =>
        typeof(TextValueTests).GetMethod(nameof(RoundTrip), BindingFlags.NonPublic | BindingFlags.Static)
            .MakeGenericMethod(kind).CreateDelegate<Action>()();

    [Theory]
    [InlineData("0712000001"), InlineData("255712000001"), InlineData("+255 712 000 001"), InlineData("00255712000001")]
    [InlineData("712000001"), InlineData("+255 (0) 712-000-001")]
    public void A_phone_is_read_however_it_is_dialled(string text) => Assert.Equal("+255712000001", PhoneNumber.Parse(text).Value.Value);

    [Fact]
    public void A_phone_is_in_E164_and_ends_in_the_digits_that_were_given() =>
        Inputs.Text("0712 000 001", "+255712000001", "00254712000001").AreReadOrRefused(PhoneNumber.Parse, (text, phone) =>
        {
            Assert.Matches(@"\A\+[1-9][0-9]{6,14}\z", phone.Value);
            Assert.EndsWith(phone.Value[^6..], string.Concat(text.Where(char.IsNumber)));
        });

    [Fact]
    public void A_lipa_number_with_one_wrong_digit_or_two_neighbours_swapped_is_refused() =>
        Gen.Select(Gen.Int[0, 9_999_999], Gen.Int[0, 7], Gen.Char['0', '9']).ForAll(input =>
        {
            var (serial, at, digit) = input;
            var (number, left) = (LipaNumber.FromSerial(serial).Value, Math.Min(at, 6));
            string[] typed =
            [
                number, $"{number[..at]}{digit}{number[(at + 1)..]}",
                $"{number[..left]}{number[left + 1]}{number[left]}{number[(left + 2)..]}",
            ];
            Assert.All(typed, text => Assert.Equal(text == number, LipaNumber.Parse(text).Refusal is null));
        });

    [Fact]
    public void A_cursor_that_parses_is_a_legal_table_key() => Gen.OneOf(
            Inputs.Text([.. Positions.Select(position => new Cursor(position).ToString())]),
            Inputs.Text(Positions).Select(position => Base64Url.EncodeToString(Encoding.UTF8.GetBytes(position))))
        .AreReadOrRefused(Cursor.Parse, (_, cursor) => AssertIsKey(cursor.Position));

    [Fact]
    public void An_id_that_parses_leads_to_legal_table_keys()
    {
        Inputs.Text(Id).AreReadOrRefused(ObjectId.Parse, (text, id) =>
        {
            Assert.Equal(text, id.ToString());
            AssertIsKey(id.BookKey + id.RowKey);
        });
        Inputs.Text("ST-MARYS", "a").AreReadOrRefused(MerchantId.Parse, (text, id) =>
        {
            Assert.Matches(@"\A[A-Za-z0-9_-]{1,64}\z", text);
            Assert.Equal(id.Key, MerchantId.Parse(text.ToUpperInvariant()).Value.Key);
            AssertIsKey(id.Key);
        });
    }

    [Fact]
    public void An_api_key_has_one_spelling_and_a_legal_vault_name() =>
        Inputs.Text($"sk_test_{Account}0123456789.{new('z', 48)}", $"sk_live_{Account}0123456789.{new('0', 48)}")
            .AreReadOrRefused(KeyText.Parse, (text, key) =>
            {
                Assert.Equal(text, key.Reveal());
                Assert.Matches(@"\A[0-9a-z-]{1,127}\z", key.VaultName);
                AssertIsKey(key.Account.Partition.Key);
            });

    [Fact]
    public void A_receiver_url_that_parses_has_a_host_that_can_be_judged() =>
        Inputs.Text(Urls).AreReadOrRefused(ReceiverUrl.Parse, (text, url) =>
        {
            Assert.NotEmpty(new Uri(url.Value).IdnHost);
            Assert.Null(url.ProblemOn(Hosting.Local));
            if (url.ProblemOn(Hosting.Deployed) is null)
                Assert.StartsWith("https:", text, StringComparison.OrdinalIgnoreCase);
        });

    [Fact]
    public void Number_ranges_that_parse_give_eight_digit_numbers() =>
        Inputs.Text("6360000-6369999", "6360000-6369999, 6380000-6380999").AreReadOrRefused(NumberRange.ParseList, (text, ranges) =>
        {
            Assert.Equal(14 * ranges.Length, text.Count(char.IsAsciiDigit));
            Assert.All(ranges, range => Assert.InRange(range.First, 0, range.Last));
            Assert.All(ranges, range => Assert.Matches(@"\A[0-9]{8}\z", LipaNumber.FromSerial(range.Last).Value));
            Assert.Equal(ranges,
                NumberRange.ParseList(string.Join(',', ranges.Select(range => $"{range.First:D7}-{range.Last:D7}"))).Value);
        });

    private static void AssertIsKey(string key) => Assert.True(StoreLimits.IsKey(key), $"'{key}' cannot be a table key.");

    private static void RoundTrip<T>() where T : IText<T>
    {
        string[] valid = [.. Samples.Where(sample => T.Parse(sample).Refusal is null)];
        Assert.True(valid.Length > 0, $"Add a valid {typeof(T).Name} to {nameof(Samples)}.");
        Inputs.Text(valid).AreReadOrRefused(T.Parse, (_, value) =>
        {
            Assert.Equal(value, T.Parse(value.ToString()).Value);
            Assert.Equal(value, Stored.Parse<T>(Stored.Json(value)));
        });
    }
}
