using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Local.Triggers;

namespace Finova.Local.Commands;

/// <param name="Body">Null unless it is a JSON object.</param>
internal sealed record Answer(int Status, JsonObject? Body)
{
    public string? Text(params string[] path) =>
        path.Aggregate<string, JsonNode?>(Body, (node, name) => (node as JsonObject)?[name])?.ToString().Printable();

    public override string ToString() => Text("error") is { } error ? $"{Status}: {error}" : $"{Status}";
}

/// <summary>A running Finova, as its clients reach it.</summary>
internal sealed class Deployment : IDisposable
{
    /// <summary>Keeps a key out of the shell's history and the list of processes.</summary>
    public const string KeyVariable = "FINOVA_KEY";

    private readonly HttpClient _http;

    public Deployment(string url)
    {
        if (!Uri.TryCreate(url.TrimEnd('/') + "/", UriKind.Absolute, out var address) || address.Scheme is not ("http" or "https"))
            throw new StartupException("Give the address in full, such as https://pay.example.com.");
        if (address is { Scheme: "http", IsLoopback: false })
            throw new StartupException("Use https: plain HTTP is only for a runner on this machine.");
        _http = new HttpClient(new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = !address.IsLoopback })
        {
            BaseAddress = address,
            // An app that has scaled to nothing may take half a minute to start.
            Timeout = TimeSpan.FromSeconds(45),
            MaxResponseContentBufferSize = 16 << 20,
        };
    }

    public Uri Address => _http.BaseAddress!;

    public static string? KeyFrom(string? option) =>
        (option ?? Environment.GetEnvironmentVariable(KeyVariable)) is not { Length: > 0 } key ? null
        : KeyText.Parse(key).Refusal is null ? key
        : throw new StartupException($"The key in --key or {KeyVariable} is not one of Finova's, which begin with sk_test_ or sk_live_.");

    /// <summary>A GET, or with a body a POST.</summary>
    public Task<Answer> CallAsync(string path, string? key, object? body, CancellationToken cancellation) =>
        SendAsync(body is null ? HttpMethod.Get : HttpMethod.Post, path, key, body, cancellation);

    public async Task<Answer> SendAsync(HttpMethod method, string path, string? key, object? body, CancellationToken cancellation)
    {
        using var request = new HttpRequestMessage(method, path);
        request.Headers.Authorization = key is null ? null : new AuthenticationHeaderValue("Bearer", key);
        request.Content = body is null ? null : new StringContent(Wire.Json(body), Encoding.UTF8, "application/json");
        try
        {
            using var response = await _http.SendAsync(request, cancellation);
            return new Answer((int)response.StatusCode, Parse(await response.Content.ReadAsByteArrayAsync(cancellation)));
        }
        catch (Exception silence) when (silence is HttpRequestException or TaskCanceledException && !cancellation.IsCancellationRequested)
        {
            throw new StartupException(
                $"Nothing answers at {Address} ({silence.Reason.TrimEnd('.')}): check that Finova is running.", silence);
        }
    }

    public void Dispose() => _http.Dispose();

    private static JsonObject? Parse(byte[] body)
    {
        try
        {
            return JsonNode.Parse(body) as JsonObject;
        }
        catch (JsonException)
        {
            return null;
        }
    }
}

internal static class TerminalText
{
    /// <summary>Text from elsewhere must not be able to move the cursor or fake a line.</summary>
    public static string Printable(this string text) =>
        string.Concat(text.Select(character => char.IsControl(character) ? ' ' : character));
}
