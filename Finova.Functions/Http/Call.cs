using System.Text.Json;
using Finova.Core.Foundation;
using Finova.Core.Merchants;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace Finova.Functions.Http;

/// <summary>What is known about the request in hand. A handler takes it as a parameter.</summary>
public sealed class Call(HttpContext http, string requestId)
{
    public const int MaxJsonBytes = 256 * 1024;
    private Caller? _caller;
    private Result<JsonElement>? _json;

    public string RequestId => requestId;

    /// <summary>Set on every route that requires a scope.</summary>
    public Caller Caller
    {
        get => _caller ?? throw new InvalidOperationException("This route requires no scope, so it has no caller.");
        set => (_caller, Account, Mode) = (value, value.Account, value.Realm.Mode);
    }

    public Realm Realm => Caller.Realm;

    /// <summary>These four are for the audit log.</summary>
    public string? Actor { get; set; }
    public AccountId? Account { get; set; }
    public Mode? Mode { get; set; }
    public string? RefusalCode { get; set; }

    public string? BearerToken =>
        http.Request.Headers.Authorization.ToString().Split(' ', 2, StringSplitOptions.TrimEntries) is [var scheme, var token]
        && scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase) ? token : null;

    public static Call Of(HttpContext http) => http.Features.GetRequiredFeature<Call>();

    public static ValueTask<Call?> BindAsync(HttpContext http) => ValueTask.FromResult<Call?>(Of(http));

    /// <summary>The body as JSON, whatever its Content-Type says. It may be asked for more than once.</summary>
    public async Task<Result<JsonElement>> ReadJsonAsync() =>
        _json ??= (await ReadBytesAsync(MaxJsonBytes)).IsOk(out var body, out var refusal) ? RequestReader.ParseJson(body) : refusal;

    /// <summary>A client that is still sending sees our refusal only if it is let finish. One far past any limit is cut off.</summary>
    public Task DrainAsync() => http.Request.ContentLength <= 25_000_000 ? http.Request.Body.CopyToAsync(Stream.Null) : Task.CompletedTask;

    /// <summary>Stops reading as soon as the limit is passed.</summary>
    public async Task<Result<byte[]>> ReadBytesAsync(int maxBytes)
    {
        var tooLarge = new Refusal(RefusalKind.TooLarge, "body_too_large", $"The body must be at most {maxBytes / 1024} KiB.");
        if (http.Request.ContentLength > maxBytes) return tooLarge;
        using var body = new MemoryStream();
        var chunk = new byte[Math.Clamp(http.Request.ContentLength ?? 4096, 1, 64 * 1024)];
        while (await http.Request.Body.ReadAsync(chunk, http.RequestAborted) is > 0 and var count)
        {
            if (body.Length + count > maxBytes) return tooLarge;
            body.Write(chunk, 0, count);
        }
        return body.ToArray();
    }
}
