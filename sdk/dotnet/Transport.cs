using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Finova.Payments;

/// <summary>HTTP for every resource: the key, idempotency, retries and pages. A null name asks for the whole reply.</summary>
internal sealed class Transport
{
    private const double MaxBackoffSeconds = 8, MaxRetryAfterSeconds = 60;

    private static readonly HttpClient Shared = new(new SocketsHttpHandler
    {
        AllowAutoRedirect = false,
        UseCookies = false,
        PooledConnectionLifetime = TimeSpan.FromMinutes(2),
        RequestHeaderEncodingSelector = (_, _) => Encoding.UTF8,
    })
    { Timeout = Timeout.InfiniteTimeSpan };

    private readonly string _apiKey, _root;
    private readonly FinovaClientOptions _options;

    public Transport(string apiKey, Uri baseUrl, FinovaClientOptions options)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(apiKey);
        ArgumentOutOfRangeException.ThrowIfNegative(options.MaxRetries);
        if (baseUrl is not { IsAbsoluteUri: true, Scheme: "http" or "https" })
            throw new ArgumentException("It must begin with https://, or with http:// for the local runner.", nameof(baseUrl));
        (_apiKey, _root, _options) = (apiKey.Trim(), baseUrl.AbsoluteUri.TrimEnd('/') + "/v1/", options);
    }

    public Task<T> GetAsync<T>(string path, string? name, CancellationToken cancel) =>
        CallAsync<T>(new(HttpMethod.Get, path), name, cancel);

    public Task<T> DeleteAsync<T>(string path, string? name, CancellationToken cancel) =>
        CallAsync<T>(new(HttpMethod.Delete, path), name, cancel);

    public Task<T> PatchAsync<T>(string path, string? name, Changes changes, CancellationToken cancel) =>
        CallAsync<T>(new(HttpMethod.Patch, path, Wire.Fields(changes)), name, cancel);

    public Task<T> PostAsync<T>(string path, string? name, PostRequest? request, CancellationToken cancel) =>
        CallAsync<T>(new(HttpMethod.Post, path, Wire.Fields(request), KeyOf(request)), name, cancel);

    /// <summary>The file is the body, so the request's fields go in the query.</summary>
    public Task<T> UploadAsync<T>(string path, string? name, byte[] file, PostRequest? request, CancellationToken cancel)
    {
        var query = Wire.Query(Wire.Fields(request));
        return CallAsync<T>(
            new(HttpMethod.Post, path + (path.Contains('?') ? '&' : '?') + query[1..], null, KeyOf(request), file), name, cancel);
    }

    public Task<byte[]> DownloadAsync(string path, ListFilter? filter, CancellationToken cancel) =>
        DownloadAsync(path, filter, null, cancel);

    public Task<byte[]> DownloadAsync(string path, object? filter, string? format, CancellationToken cancel)
    {
        var query = Wire.Fields(filter);
        if (format is not null)
            query["format"] = format;
        return SendAsync(new(HttpMethod.Get, path + (path.Contains('?') ? "" : Wire.Query(query))), body => body, cancel);
    }

    /// <summary>Fetches a page only when it is reached. A page before the last may be empty.</summary>
    public async IAsyncEnumerable<T> EachAsync<T>(string path, ListFilter? filter, [EnumeratorCancellation] CancellationToken cancel)
    {
        var query = Wire.Fields(filter);
        query["limit"] = 100;
        do
        {
            var page = await GetAsync<Page<T>>(path + Wire.Query(query), null, cancel).ConfigureAwait(false);
            foreach (var item in page.Data)
                yield return item;
            query["cursor"] = page.NextCursor;
        }
        while (query["cursor"] is not null);
    }

    private static string KeyOf(PostRequest? request) =>
        string.IsNullOrEmpty(request?.IdempotencyKey) ? Guid.NewGuid().ToString() : request.IdempotencyKey;

    private async Task<T> CallAsync<T>(Call call, string? name, CancellationToken cancel)
    {
        var reply = await SendAsync(call, body => name is null ? Wire.ObjectIn(body) : Wire.ObjectIn(body)?[name], cancel)
            .ConfigureAwait(false);
        return reply.Deserialize<T>(Wire.Json)!;
    }

    private async Task<T> SendAsync<T>(Call call, Func<byte[], T?> read, CancellationToken cancel) where T : class
    {
        for (var attempt = 0; attempt < _options.MaxRetries; attempt++)
        {
            var seconds = Math.Min(0.5 * Math.Pow(2, attempt), MaxBackoffSeconds) * (1 + Random.Shared.NextDouble()) / 2;
            try
            {
                return await AttemptAsync(call, read, cancel).ConfigureAwait(false);
            }
            catch (FinovaException failure) when (MayPass(failure))
            {
                seconds = Math.Max(seconds, (failure as ApiException)?.RetryAfter?.TotalSeconds ?? 0);
            }
            await Task.Delay(TimeSpan.FromSeconds(seconds), cancel).ConfigureAwait(false);
        }
        return await AttemptAsync(call, read, cancel).ConfigureAwait(false);
    }

    private static bool MayPass(FinovaException failure) => failure is ApiConnectionException
        or ApiException { Status: 429 or >= 500, RetryAfter: null or { TotalSeconds: <= MaxRetryAfterSeconds } };

    private async Task<T> AttemptAsync<T>(Call call, Func<byte[], T?> read, CancellationToken cancel) where T : class
    {
        using var request = new HttpRequestMessage(call.Method, _root + call.Path);
        request.Headers.Authorization = new("Bearer", _apiKey);
        request.Headers.Add("User-Agent", "finova-payments-dotnet");
        if (call.Key is not null)
            request.Headers.Add("Idempotency-Key", call.Key);
        if (call.Body is not null)
            request.Content = new StringContent(call.Body.ToJsonString(), Encoding.UTF8, "application/json");
        else if (call.File is not null)
            request.Content = new ByteArrayContent(call.File) { Headers = { ContentType = new("application/octet-stream") } };

        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        deadline.CancelAfter(_options.Timeout);
        try
        {
            using var response = await (_options.HttpClient ?? Shared).SendAsync(request, deadline.Token).ConfigureAwait(false);
            var body = await response.Content.ReadAsByteArrayAsync(deadline.Token).ConfigureAwait(false);
            return (response.IsSuccessStatusCode ? read(body) : null) ?? throw Refusal(response, Wire.ObjectIn(body) ?? [], call.Key);
        }
        catch (Exception cause) when (cause is HttpRequestException or OperationCanceledException && !cancel.IsCancellationRequested)
        {
            throw new ApiConnectionException($"No reply from {_root}: {cause.Message}", cause) { IdempotencyKey = call.Key };
        }
    }

    private static ApiException Refusal(HttpResponseMessage response, JsonObject body, string? key) =>
        new($"{body["code"] ?? "unexpected_response"}", $"{body["error"] ?? "The reply is not Finova's. Check the base URL."}")
        {
            Status = (int)response.StatusCode,
            RequestId = body["request_id"]?.ToString() ?? (response.Headers.TryGetValues("X-Request-Id", out var ids) ? ids.First() : null),
            Fields = (body["fields"] as JsonObject ?? []).ToDictionary(field => field.Key, field => $"{field.Value}"),
            Body = body,
            RetryAfter = response.Headers.RetryAfter?.Delta ?? response.Headers.RetryAfter?.Date - DateTimeOffset.UtcNow,
            IdempotencyKey = key,
        };

    private sealed record Call(HttpMethod Method, string Path, JsonObject? Body = null, string? Key = null, byte[]? File = null);

    private sealed record Page<T>(IReadOnlyList<T> Data, string? NextCursor);
}
