using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Functions.Adapters;

/// <summary>Makes signed calls to Selcom's API. A field whose value is null is left out.</summary>
public sealed class SelcomGateway(ProviderHttp http, Settings settings, Clock clock)
{
    /// <summary>A query and the call that may follow it stay under 30 seconds together.</summary>
    public static readonly TimeSpan QueryDeadline = TimeSpan.FromSeconds(9), MoneyDeadline = TimeSpan.FromSeconds(20);


    public bool IsConfigured => settings.Selcom.Url is not null;

    /// <param name="fields">Each value is a string, or a <see cref="Money"/>, which goes as a number.</param>
    public Task<SelcomReply> PostAsync(string path, TimeSpan deadline, params (string Name, object? Value)[] fields)
    {
        var sent = fields.Where(field => field.Value is not null).ToList();
        var body = sent.ToDictionary(field => field.Name,
            field => field.Value is Money money ? decimal.Parse(money.ShortText, CultureInfo.InvariantCulture) : field.Value);
        return SendAsync(
            new(HttpMethod.Post, UrlOf(path)) { Content = ProviderHttp.JsonBody(JsonSerializer.SerializeToUtf8Bytes(body)) }, deadline,
            [.. sent.Select(field => (field.Name, field.Value is Money money ? money.ShortText : (string)field.Value!))]);
    }

    public Task<SelcomReply> GetAsync(string path, TimeSpan deadline, params (string Name, string? Value)[] fields)
    {
        List<(string Name, string Value)> sent =
            [.. fields.Where(field => field.Value is not null).Select(field => (field.Name, field.Value!))];
        var query = string.Join('&', sent.Select(field => $"{field.Name}={Uri.EscapeDataString(field.Value)}"));
        return SendAsync(new(HttpMethod.Get, UrlOf($"{path}?{query}")), deadline, sent);
    }

    private Uri UrlOf(string path) => ProviderHttp.Under(settings.Selcom.Url!, path);

    private async Task<SelcomReply> SendAsync(HttpRequestMessage request, TimeSpan deadline, List<(string Name, string Value)> fields)
    {
        var selcom = settings.Selcom;
        var timestamp = clock.RealNow.ToOffset(EastAfrica.Offset).ToString("yyyy-MM-dd'T'HH:mm:sszzz", CultureInfo.InvariantCulture);
        var signed = string.Join('&', fields.Select(field => $"{field.Name}={field.Value}").Prepend($"timestamp={timestamp}"));
        var digest = HMACSHA256.HashData(Encoding.UTF8.GetBytes(selcom.ApiSecret!), Encoding.UTF8.GetBytes(signed));
        request.Headers.Authorization = new("SELCOM", Convert.ToBase64String(Encoding.UTF8.GetBytes(selcom.ApiKey!)));
        request.Headers.Accept.Add(new("application/json"));
        request.Headers.Add("Timestamp", timestamp);
        request.Headers.Add("Digest-Method", "HS256");
        request.Headers.Add("Digest", Convert.ToBase64String(digest));
        request.Headers.Add("Signed-Fields", string.Join(',', fields.Select(field => field.Name)));
        return new SelcomReply(await http.SendAsync(request, deadline), selcom.Pin);
    }
}
