using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Products;
using Microsoft.AspNetCore.Http;

namespace Finova.Functions.Web;

/// <summary>
/// Turns what people type into what the API would be sent, so that both meet the same rules. A nested field is named as refusals name
/// it: <c>customer.name</c>, or <c>items[0].unit_price</c>.
/// </summary>
internal sealed partial class FormReader(IFormCollection form)
{
    private readonly Dictionary<string, string> _unreadable = [];

    /// <summary>For each row of the request, the row of the form that it came from. They differ after a blank row.</summary>
    private readonly Dictionary<string, string> _typedRows = [];

    public Result<T> Read<T>((string Name, object? Value)[] settled) where T : Request
    {
        var json = ReadObject(typeof(T), "");
        foreach (var (name, value) in settled)
        {
            if (value is null) json.Remove(name);
            else json[name] = value.ToString();
        }
        return RequestReader.Read<T>(JsonSerializer.SerializeToElement(json));
    }

    /// <summary>Puts each problem under the name of the field that it was typed in.</summary>
    public Refusal AsTyped(Refusal refusal) => refusal.Fields is not { } problems ? refusal : refusal with
    {
        Fields = problems.ToDictionary(one => TypedName(one.Key), one => _unreadable.GetValueOrDefault(TypedName(one.Key), one.Value)),
    };

    private string TypedName(string name) =>
        name[..(name.LastIndexOf('.') + 1)] is var row && _typedRows.TryGetValue(row, out var typed) ? typed + name[row.Length..] : name;

    private JsonObject ReadObject(Type type, string prefix)
    {
        JsonObject json = [];
        foreach (var field in Field.Of(type))
        {
            var name = prefix + field.Name;
            if (field.Type.IsSubclassOf(typeof(Request)))
            {
                if (Offers(field.Type, $"{name}.")) json[field.Name] = ReadObject(field.Type, $"{name}.");
            }
            else if (field.Type.GetElementType() is { } row && row.IsSubclassOf(typeof(Request)))
            {
                if (Offers(row, $"{name}[0].")) json[field.Name] = ReadRows(row, name, field.MaxLength);
            }
            else if (form.ContainsKey(name) && !IsForOtherMethod(prefix, field.Name))
            {
                json[field.Name] = ReadValue(field, name);
            }
        }
        return json;
    }

    /// <summary>If every row is blank the first is kept, so that its fields say what is missing.</summary>
    private JsonArray ReadRows(Type type, string name, int max)
    {
        JsonArray rows = [];
        var used = Enumerable.Range(0, max).Select(index => $"{name}[{index}].").Where(row => !IsBlank(type, row));
        foreach (var row in used.DefaultIfEmpty($"{name}[0]."))
        {
            _typedRows[$"{name}[{rows.Count}]."] = row;
            rows.Add(ReadObject(type, row));
        }
        return rows;
    }

    /// <summary>A form has the fields of both a wallet and a bank, and hides those of the one that is not chosen.</summary>
    private bool IsForOtherMethod(string prefix, string name) => form[prefix + "settlement_method"].ToString() switch
    {
        "bank" => name is "msisdn" or "mobile_provider",
        "mobile_money" => name.StartsWith("bank_", StringComparison.Ordinal),
        _ => false,
    };

    private bool Offers(Type type, string prefix) => Field.Of(type).Any(field => form.ContainsKey(prefix + field.Name));

    /// <summary>Only text, amounts and phones count, since a spare row comes with its other fields filled in.</summary>
    private bool IsBlank(Type type, string row) => Field.Of(type)
        .Where(field => field.Type == typeof(string) || field.Type == typeof(Amount) || field.Type == typeof(LinePrice)
            || field.Type == typeof(PhoneNumber))
        .All(field => string.IsNullOrWhiteSpace(form[row + field.Name]));

    private JsonNode? ReadValue(Field field, string name)
    {
        if (field.Type.IsArray) return new JsonArray([.. form[name].Select(item => JsonValue.Create(item))]);
        var typed = field.Name is "password" or "confirm" or "pfx_password" ? form[name].ToString() : form[name].ToString().Trim();
        if (typed == "" && field.Name == "callback_url") return ReceiverUrl.Nowhere.Value;
        if (typed == "") return field.IsClearable ? null : "";
        if (field.Type == typeof(Percent)) return typed.TrimEnd('%', ' ').Replace(',', '.');
        // A day on a form lasts until its end.
        if (field.Type == typeof(DateTimeOffset) && !typed.Contains('T')) return $"{typed}T23:59:59+03:00";
        if ((field.Type == typeof(RateValue) || field.Type == typeof(Quantity) || field.Type == typeof(int)) && Thousands().IsMatch(typed))
            return typed.Replace(",", "");
        if (field.Type == typeof(LipaNumber)) return typed.Replace(" ", "");
        if (field.Type != typeof(Amount) && field.Type != typeof(LinePrice)) return typed;
        var sign = field.Type == typeof(LinePrice) && typed[0] is '-' or '−' ? "-" : "";
        if (WrittenAmount.Parse(typed[sign.Length..]).IsOk(out var amount, out var refusal)) return sign + amount;
        _unreadable[name] = refusal.Message;
        return "?";
    }

    [GeneratedRegex(@"\A[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]+)?\z")]
    private static partial Regex Thousands();
}
