using Finova.Payments;
using Finova.Tests.Support;
using Microsoft.AspNetCore.Http;

namespace Finova.Tests.Compatibility;

/// <summary>How either client behaves towards a server that misbehaves. Each is allowed two retries.</summary>
public abstract class TransportContract : IAsyncLifetime
{
    private const string Recovered =
        """{"recovery": {"app_id": "A", "since": "2027-01-11T06:30:00.000Z", "count": 7, "has_more": false}}""";
    private Receiver _server;

    public async Task InitializeAsync() => _server = await Receiver.StartAsync();

    public async Task DisposeAsync() => await _server.DisposeAsync();

    [Fact]
    public async Task A_post_is_sent_again_unchanged_after_a_lost_reply_and_a_500()
    {
        Script((_, http) => Task.Run(http.Abort), Reply(500, Error("not_stored")), Reply(200, Recovered));

        Assert.Equal("7", await Recover(_server.Url));
        Assert.Equal(3, _server.Requests.Count);
        Assert.Single(_server.Requests.Select(request => (request.Headers["Idempotency-Key"], request.Text)).Distinct());
        Assert.True(Pause(2) >= TimeSpan.FromSeconds(0.45), "The second pause is at least half a second.");

        await Recover(_server.Url);
        Assert.NotEqual(_server.Requests[0].Headers["Idempotency-Key"], _server.Requests[3].Headers["Idempotency-Key"]);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_retry_waits_as_long_as_Retry_After_says(bool asDate)
    {
        Script(
            (request, http) =>
                Reply(429, Error("rate_limited"), ("Retry-After", asDate ? $"{request.At.AddSeconds(3):R}" : "2"))(request, http),
            Reply(200, Recovered));

        Assert.Equal("7", await Recover(_server.Url));
        Assert.True(Pause(1) >= TimeSpan.FromSeconds(1.9), $"It waited {Pause(1)}.");
    }

    [Theory]
    [InlineData(500, "internal_error", "soon", 3)]
    [InlineData(429, "rate_limited", "3600", 1)]
    [InlineData(409, "idempotency_key_reused", "0", 1)]
    public async Task An_error_that_stands_carries_its_code_and_request_id(int status, string code, string retryAfter, int requests)
    {
        Script(Reply(status, Error(code), ("Retry-After", retryAfter)));

        Assert.Equal($"{status} {code} req_1", await Recover(_server.Url));
        Assert.Equal(requests, _server.Requests.Count);
    }

    [Theory]
    [InlineData(200)]
    [InlineData(302)]
    public async Task A_page_that_is_not_the_API_is_an_error_and_a_redirect_is_not_followed(int status)
    {
        Script(Reply(status, "<html>", ("Location", _server.Url), ("X-Request-Id", "req_2")));

        Assert.Equal($"{status} unexpected_response req_2", await Recover(_server.Url));
        Assert.Single(_server.Requests);
    }

    [Fact]
    public async Task A_server_that_never_answers_is_given_up_on()
    {
        _server.Hang();

        Assert.Equal("connection_failed", await Recover(_server.Url, timeoutSeconds: 0.3));
    }

    [Fact]
    public async Task A_list_goes_on_past_an_empty_page_and_a_failed_one()
    {
        var cursors = new List<string>();
        Func<Received, HttpContext, Task> Page(string data, string next) => (request, http) =>
        {
            cursors.Add($"{http.Request.Query["cursor"]}");
            return Reply(200, $$"""{"data": [{{data}}], "next_cursor": {{next}}}""")(request, http);
        };
        Script(
            Page("""{"name": "a", "description": "", "newer": 1}""", "\"x+/=&\""), Page("", "\"y\""), Reply(503, ""),
            Page("""{"name": "b", "description": ""}, {"name": "c", "description": ""}""", "null"));

        Assert.Equal("a b c", await ListEvents(_server.Url));
        Assert.Equal(["", "x+/=&", "y"], cursors);
    }

    /// <summary>Gives the count, or the error's status, code and request id.</summary>
    protected abstract Task<string> Recover(string url, double timeoutSeconds = 30);

    protected abstract Task<string> ListEvents(string url);

    private static string Error(string code) => $$"""{"error": "No.", "code": "{{code}}", "request_id": "req_1"}""";

    private static Func<Received, HttpContext, Task> Reply(int status, string body, params (string Name, string Value)[] headers) =>
        (_, http) =>
        {
            http.Response.StatusCode = status;
            foreach (var (name, value) in headers)
                http.Response.Headers[name] = value;
            return http.Response.WriteAsync(body);
        };

    private void Script(params Func<Received, HttpContext, Task>[] replies) =>
        _server.Script = (request, http) => replies[Math.Min(_server.Requests.Count, replies.Length) - 1](request, http);

    private TimeSpan Pause(int nth) => _server.Requests[nth].At - _server.Requests[nth - 1].At;
}

public sealed class DotnetTransportTests : TransportContract
{
    protected override async Task<string> Recover(string url, double timeoutSeconds = 30)
    {
        var finova = new FinovaClient("sk_test_1", new Uri(url), new() { MaxRetries = 2, Timeout = TimeSpan.FromSeconds(timeoutSeconds) });
        try
        {
            return $"{(await finova.Webhooks.RecoverAsync(new() { AppId = "A", Since = DateTimeOffset.UnixEpoch })).Count}";
        }
        catch (FinovaException failure)
        {
            return failure is ApiException error ? $"{error.Status} {error.Code} {error.RequestId}" : failure.Code;
        }
    }

    protected override async Task<string> ListEvents(string url) =>
        string.Join(
            ' ', (await new FinovaClient("sk_test_1", new Uri(url)).WebhookEvents.ListAsync().All()).Select(type => type.Name));
}

[Trait("Suite", "Tools")]
[Collection(nameof(InstalledPython))]
public sealed class PythonTransportTests(InstalledPython python) : TransportContract
{
    protected override Task<string> Recover(string url, double timeoutSeconds = 30) =>
        python.RunAsync("transport.py", "recover", url, $"{timeoutSeconds}");

    protected override Task<string> ListEvents(string url) => python.RunAsync("transport.py", "list", url, "30");
}
