using System.Collections.Immutable;
using System.Text;

namespace Finova.Tests.Support;

/// <summary>
/// A merchant's HTTP client. It checks every response for a request id, and against the served OpenAPI document.
/// A body is an object to serialise, a string of raw JSON, a file's bytes, or any <see cref="HttpContent"/>.
/// </summary>
public sealed record Api(RunningApp Runner, string Key = null)
{
    private static readonly HttpClient Http = new(new SocketsHttpHandler
    {
        AllowAutoRedirect = false,
        UseCookies = false,
        UseProxy = false,
        RequestHeaderEncodingSelector = (_, _) => Encoding.UTF8,
    });

    private ImmutableDictionary<string, string> Headers { get; init; } = [];

    public Api As(string key) => this with { Key = key };

    public Api With(string header, string value) => this with { Headers = Headers.SetItem(header, value) };

    public Api Idempotent(string key) => With("Idempotency-Key", key);

    public Task<Reply> Get(string path) => Send("GET", path);

    public Task<Reply> Post(string path, object body = null) => Send("POST", path, body);

    public Task<Reply> Patch(string path, object body) => Send("PATCH", path, body);

    public Task<Reply> Delete(string path) => Send("DELETE", path);

    public async Task<Reply> Send(string method, string path, object body = null)
    {
        using var request = new HttpRequestMessage(new HttpMethod(method), new Uri(Runner.BaseUrl, path));
        request.Content = body switch
        {
            null => null,
            HttpContent content => content,
            byte[] file => new ByteArrayContent(file),
            _ => new StringContent(body as string ?? JsonData.Of(body).ToString(), Encoding.UTF8, "application/json"),
        };
        foreach (var (name, value) in Key is null ? Headers : Headers.SetItem("Authorization", $"Bearer {Key}"))
            request.Headers.TryAddWithoutValidation(name, value);

        using var response = await Http.SendAsync(request);
        var reply = new Reply(
            $"{method} {path}",
            (int)response.StatusCode,
            response.Headers.Concat(response.Content.Headers)
                .ToDictionary(header => header.Key, header => string.Join(", ", header.Value), StringComparer.OrdinalIgnoreCase),
            await response.Content.ReadAsByteArrayAsync());

        Assert.False(string.IsNullOrEmpty(reply.Header("X-Request-Id")), $"No X-Request-Id: {reply}");
        Runner.OpenApi?.CheckResponse(method, request.RequestUri.AbsolutePath, reply);
        return reply;
    }

    /// <summary>Every item of a list, following its cursors.</summary>
    public async Task<IReadOnlyList<JsonData>> List(string path)
    {
        var items = new List<JsonData>();
        var first = $"{path}{(path.Contains('?') ? '&' : '?')}limit=100";
        var next = first;
        for (var pages = 0; pages < 100; pages++)
        {
            var page = await Get(next).Is(200);
            items.AddRange(page.Items());
            if (page["next_cursor"] is not { } cursor)
                return items;
            next = $"{first}&cursor={Uri.EscapeDataString(cursor)}";
        }
        throw new InvalidOperationException($"{path} has no last page.");
    }

    /// <summary>Waits until a list, which may lag, has exactly this many items.</summary>
    public Task<IReadOnlyList<JsonData>> List(string path, int count) => Eventually.Passes(async () =>
    {
        var items = await List(path);
        Assert.True(items.Count == count, $"{path} has {items.Count} items, not {count}: {string.Join("\n", items.Take(5))}");
        return items;
    });
}
