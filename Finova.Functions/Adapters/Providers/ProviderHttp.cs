using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using Finova.Core.Foundation;

namespace Finova.Functions.Adapters;

/// <param name="Status">Null if no whole reply came. The request may still have arrived.</param>
/// <param name="Failure">Why not, worded to follow the provider's name.</param>
public sealed record ProviderReply(int? Status, byte[] Body, string? Failure = null)
{
    public bool IsSuccess => Status is >= 200 and < 300;

    public string Text => Encoding.UTF8.GetString(Body);

    /// <summary>Null unless the body is a JSON object. A gateway in trouble answers with HTML.</summary>
    public JsonElement? Json => RequestReader.ParseJson(Body).IsOk(out var json, out _) && json.EnumerateObject().Any() ? json : null;
}

/// <summary>
/// Calls a service that the operator has configured. It follows no redirect, repeats nothing, and never throws for the other side.
/// </summary>
public sealed class ProviderHttp : IDisposable
{
    private const int MaxReplyBytes = 1 << 20;

    private readonly HttpClient _http = new(
        new SocketsHttpHandler { AllowAutoRedirect = false, UseCookies = false, PooledConnectionLifetime = TimeSpan.FromMinutes(2) })
    {
        Timeout = Timeout.InfiniteTimeSpan,
        MaxResponseContentBufferSize = MaxReplyBytes,
    };

    public static HttpContent JsonBody(byte[] json) => new ByteArrayContent(json) { Headers = { ContentType = new("application/json") } };

    public static HttpContent JsonBody(object value) => JsonBody(Encoding.UTF8.GetBytes(Wire.Json(value)));

    /// <summary>A base URL may have a path of its own, such as <c>/v3</c>.</summary>
    public static Uri Under(Uri root, string path) => new(root.AbsoluteUri.TrimEnd('/') + path);

    /// <summary>Disposes of the request.</summary>
    public async Task<ProviderReply> SendAsync(HttpRequestMessage request, TimeSpan deadline)
    {
        using var _ = request;
        using var timer = new CancellationTokenSource(deadline);
        try
        {
            using var reply = await _http.SendAsync(request, timer.Token);
            return new((int)reply.StatusCode, await reply.Content.ReadAsByteArrayAsync(timer.Token));
        }
        catch (Exception error) when (error is HttpRequestException or SocketException or OperationCanceledException or IOException)
        {
            return new(null, [], error is OperationCanceledException
                ? $"did not answer within {deadline.TotalSeconds} seconds"
                : "could not be reached, or broke off");
        }
    }

    public void Dispose() => _http.Dispose();
}
