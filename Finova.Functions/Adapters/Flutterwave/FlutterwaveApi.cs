using System.Text.Json;
using System.Text.RegularExpressions;
using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Functions.Adapters;

/// <summary>Flutterwave's v3 API. It has one envelope, whose <c>status</c> says only whether the call worked.</summary>
public sealed class FlutterwaveApi(ProviderHttp http, Settings settings)
{
    /// <summary>Flutterwave works on a call for up to 28 seconds before it answers 503.</summary>
    private static readonly TimeSpan Deadline = TimeSpan.FromSeconds(30);

    public bool IsConfigured => settings.Flutterwave.Url is not null;

    /// <summary>Whether text from outside is an id, and so safe in a path.</summary>
    public static bool IsId(string? text) => text is { Length: > 0 and <= 19 } && text.All(char.IsAsciiDigit);

    public Task<FlutterwaveReply> GetAsync(string path) => SendAsync(HttpMethod.Get, path, null);

    /// <summary>Leaves out the fields that are null.</summary>
    public Task<FlutterwaveReply> PostAsync(string path, Dictionary<string, object?> fields) => SendAsync(
        HttpMethod.Post, path, ProviderHttp.JsonBody(fields.Where(field => field.Value is not null).ToDictionary()));

    private async Task<FlutterwaveReply> SendAsync(HttpMethod method, string path, HttpContent? body)
    {
        var reply = await http.SendAsync(
            new(method, ProviderHttp.Under(settings.Flutterwave.Url!, path))
            {
                Content = body,
                Headers = { Authorization = new("Bearer", settings.Flutterwave.SecretKey!.Trim()) },
            },
            Deadline);
        return new(reply.Status, reply.Json, reply.Failure);
    }
}

public sealed partial record FlutterwaveReply(int? Status, JsonElement? Json, string? Failure)
{
    private const int MaxMessageLength = 300;

    public bool Worked => Status is >= 200 and < 300 && Json.Text("status") == "success";

    public JsonElement? Data => Json.At("data");

    /// <summary>
    /// Flutterwave itself says that the request is wrong. A gateway's 4xx says nothing, nor does a 400 for its own trouble.
    /// </summary>
    public bool IsRefusal => Status is 400 or 402 or 404 or 422 && IsError && !OwnTrouble().IsMatch(Message);

    /// <summary>Flutterwave did not look at the request, because of the key or the rate of calls.</summary>
    public bool IsTurnedAway => Status is 401 or 403 or 429 && IsError;

    /// <summary>Told by its words, since a mistaken path or parameter gets the same status codes.</summary>
    public bool IsNoTransaction => Status < 500 && IsError && Message.StartsWith("No transaction", StringComparison.OrdinalIgnoreCase);

    public string Message => Shorten(Json.Text("message")) ?? "No reason was given.";

    /// <summary>A sentence for a reply that decides nothing.</summary>
    public string Trouble => Failure is not null ? $"Flutterwave {Failure}."
        : Status is 401 or 403 ? "Flutterwave did not accept this Finova's key."
        : $"Flutterwave's reply, with status {Status}, was not one that Finova understands.";

    private bool IsError => Json.Text("status") == "error";

    public static string? Shorten(string? text) => text?.AtMost(MaxMessageLength);

    [GeneratedRegex("error occur|contact support|time[ds]?[ -]?out|requery|no message", RegexOptions.IgnoreCase)]
    private static partial Regex OwnTrouble();
}
