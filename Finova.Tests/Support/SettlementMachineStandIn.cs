using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;
using Stripe;

namespace Finova.Tests.Support;

/// <summary>How the machine behaves in one test, and what it was sent. By default it pays, and calls back before it replies.</summary>
public sealed class MachineScript
{
    public const int NoReply = 0;

    /// <summary>What becomes of a reference that is new to the machine. With null it keeps no record, and a query gets 404.</summary>
    public string Outcome { get; set; } = "paid";

    public int SubmitReply { get; set; } = 202;

    /// <summary>Set to answer queries with this status code instead of the truth.</summary>
    public int? QueryReply { get; set; }

    public bool CallsBack { get; set; } = true;

    public Func<JsonData, Task> OnSubmit { get; set; } = _ => Task.CompletedTask;

    /// <summary>The status of each reference, as a query gives it.</summary>
    public ConcurrentDictionary<string, string> Statuses { get; } = new();

    public ConcurrentQueue<Received> Submissions { get; } = new();

    public ConcurrentQueue<string> Queries { get; } = new();

    public string[] References => [.. Submissions.Select(sent => sent.Json["reference"])];

    /// <summary>The amounts that really left, smallest first: one for each paid reference, however often it was sent.</summary>
    public decimal[] Paid =>
    [
        .. Submissions.Select(sent => sent.Json).DistinctBy(order => order["reference"])
            .Where(order => Statuses.GetValueOrDefault(order["reference"]) == "paid").Select(order => order.Number("amount")).Order(),
    ];

    public void Pay() => (Outcome, SubmitReply, QueryReply, CallsBack) = ("paid", 202, null, true);

    public void AcceptOnly() => (Outcome, SubmitReply, CallsBack) = ("pending", 202, false);

    public void TurnAway(int status) => (Outcome, SubmitReply, CallsBack) = (null, status, false);

    /// <summary>Waits until Finova has asked twice more, so it has acted on at least one whole answer.</summary>
    public Task QueriedAgain()
    {
        var before = Queries.Count;
        return Eventually.Passes(() => Assert.True(Queries.Count >= before + 2, "Finova has stopped querying."));
    }
}

/// <summary>A loopback settlement machine, and a runner that is set up to use it. It checks the signature of every call.</summary>
public sealed class SettlementMachineStandIn : IAsyncLifetime
{
    public const string Secret = "machine-secret-for-tests";

    // A reference stays with the script that first saw it, so a payout that an earlier test left open disturbs no later one.
    private readonly ConcurrentDictionary<string, MachineScript> _scripts = new();
    private MachineScript _current = new();
    private Receiver _server;

    public RunnerProcess Runner { get; private set; }

    /// <summary>Calls that broke the protocol, and callbacks that Finova did not accept.</summary>
    public ConcurrentQueue<Exception> Faults { get; } = new();

    public static string Sign(string body, string secret = Secret, int ageSeconds = 0)
    {
        var t = DateTimeOffset.UtcNow.ToUnixTimeSeconds() - ageSeconds;
        var v1 = HMACSHA256.HashData(Encoding.UTF8.GetBytes(secret), Encoding.UTF8.GetBytes($"{t}.{body}"));
        return $"t={t},v1={Convert.ToHexStringLower(v1)}";
    }

    public static string Report(string reference, string status) =>
        JsonData.Of(new { reference, status, provider_reference = "MPESA-7001", reason = status == "failed" ? "Wallet closed" : null })
            .ToString();

    public MachineScript NewScript()
    {
        Faults.Clear();
        return _current = new();
    }

    public Task CallBack(string reference, string status, string url = "/webhooks/settlement/")
    {
        var body = Report(reference, status);
        return Runner.Api.With("X-Webhook-Signature", Sign(body)).Post(url, body).Is(200);
    }

    public Task InitializeAsync() => StartAsync(reroute: null);

    public async Task StartAsync(Func<string, string> reroute, params (string Name, string Value)[] settings)
    {
        _server = await Receiver.StartAsync();
        _server.Script = AnswerAsync;
        Runner = await RunnerProcess.StartAsync(reroute,
        [
            ("Finova__Payouts__NewDestinationHours", "0"), ("Finova__SettlementMachine__Url", _server.Url),
            ("Finova__SettlementMachine__Secret", Secret), .. settings,
        ]);
    }

    public async Task DisposeAsync()
    {
        if (Runner is not null)
            await Runner.DisposeAsync();
        await _server.DisposeAsync();
    }

    private async Task AnswerAsync(Received request, HttpContext http)
    {
        try
        {
            EventUtility.ValidateSignature(request.Text, request.Headers["X-Webhook-Signature"], Secret);
            await (request.Method == "POST" ? TakeAsync(request, http) : TellAsync(request, http));
        }
        catch (HttpRequestException) when (!Runner.IsServing)
        {
            // A test killed the runner before it had answered a callback.
        }
        catch (Exception fault) when (fault is not OperationCanceledException)
        {
            Faults.Enqueue(fault);
            throw;
        }
    }

    private async Task TakeAsync(Received request, HttpContext http)
    {
        var order = request.Json;
        var reference = order["reference"];
        Assert.Equal(("/hook", reference), (request.Path, request.Headers["Idempotency-Key"]));
        // A peer, or a runner that has just restarted, names its own port.
        Assert.Matches(@"^http://127\.0\.0\.1:\d+/webhooks/settlement/$", order["callback_url"]);
        var script = _scripts.GetOrAdd(reference, _current);
        var (outcome, reply, callsBack) = (script.Outcome, script.SubmitReply, script.CallsBack);
        script.Submissions.Enqueue(request);
        await script.OnSubmit(order);
        if (outcome is not null)
            script.Statuses.TryAdd(reference, outcome);
        if (callsBack)
            await CallBack(reference, script.Statuses[reference], order["callback_url"]);
        if (reply == MachineScript.NoReply)
            await Task.Delay(Timeout.Infinite, http.RequestAborted);
        http.Response.StatusCode = reply;
    }

    private Task TellAsync(Received request, HttpContext http)
    {
        Assert.Equal(("GET", ""), (request.Method, request.Text));
        var reference = request.Path["/hook/".Length..];
        var script = _scripts.GetOrAdd(reference, _current);
        script.Queries.Enqueue(reference);
        var status = script.Statuses.GetValueOrDefault(reference);
        http.Response.StatusCode = script.QueryReply ?? (status is null ? 404 : 200);
        return http.Response.StatusCode == 200 ? http.Response.WriteAsync(Report(reference, status)) : Task.CompletedTask;
    }
}
