using System.Collections.Concurrent;
using Finova.Tests.Support;
using Xunit.Abstractions;

namespace Finova.Tests.Simulation;

/// <summary>Two real runners on one Azurite and one data folder.</summary>
[Collection("Crashes")]
public sealed class KillTests(ITestOutputHelper output) : IAsyncLifetime
{
    private const int Kills = 6, Payers = 6, Issuers = 1, MostCallsEach = 100;
    private readonly ConcurrentDictionary<string, bool> _answered = new();
    private readonly ConcurrentDictionary<string, Task<string>> _issued = new();
    private readonly ConcurrentBag<string> _cutKeys = [];
    private RunnerProcess _first, _second;
    private Merchant _school;

    public async Task InitializeAsync()
    {
        _first = await RunnerProcess.StartAsync();
        _second = await _first.StartPeerAsync();
        _school = await Merchant.CreateAsync(_first);
    }

    public async Task DisposeAsync()
    {
        foreach (var part in new IAsyncDisposable[] { _second, _first, _school }.OfType<IAsyncDisposable>())
            await part.DisposeAsync();
    }

    [Fact]
    public async Task Runners_killed_in_turn_under_load_lose_nothing_and_double_nothing()
    {
        string[] aliases = [await _school.Issue(), await _school.Issue(), await _school.Issue()];

        for (var kill = 0; kill < Kills; kill++)
        {
            var (victim, survivor) = kill % 2 == 0 ? (_first, _second) : (_second, _first);
            await KillUnderLoadAsync(victim, survivor, aliases, afterReplies: 20 + (7 * kill));
            await victim.RestartAsync();
        }

        await Task.WhenAll(_issued.Values);
        var booked = await AssertBookedOnceAsync(aliases);
        await AssertDeliveredAsync(booked);
        await AssertOneBillForEachKeyAsync(aliases);
        Assert.True(!_cutKeys.IsEmpty && _answered.Values.Contains(false), "No kill cut a request short, so nothing was tested.");
        output.WriteLine($"{Kills} kills; {_answered.Count} notifications, {_answered.Count(one => one.Value)} answered 200, "
            + $"{booked.Count} booked, {_school.Receiver.Requests.Count} deliveries; "
            + $"{_issued.Count} keys, {_cutKeys.Count} POSTs cut short.");
    }

    [Fact]
    public async Task A_revoked_key_stops_working_on_the_other_runner_within_five_seconds()
    {
        string[] scopes = ["apps:read"];
        var made = await _school.Api.Post("/v1/api-keys/", new { name = "Billing", env = "test", scopes }).Is(201);
        var (here, there) = (_first.Api.As(made["key"]), _second.Api.As(made["key"]));
        await Task.WhenAll(here.Get(Merchant.AppPath).Is(200), there.Get(Merchant.AppPath).Is(200));

        await _school.Api.Delete($"/v1/api-keys/{made["api_key.id"]}/").Is(200);
        var deadline = Task.Delay(TimeSpan.FromSeconds(5));

        await here.Get(Merchant.AppPath).Fails(401);
        // Steady use must not keep the key fresh in the other runner's cache.
        while (await Task.WhenAny(deadline, Task.Delay(250)) != deadline)
            await there.Get(Merchant.AppPath);
        await there.Get(Merchant.AppPath).Fails(401, "invalid_api_key");
    }

    /// <summary>Null if the runner died before it had answered.</summary>
    private static async Task<Reply> TryPostAsync(Api api, RunnerProcess runner, string path, JsonData body)
    {
        try
        {
            return runner.IsServing ? await (api with { Runner = runner }).Post(path, body) : null;
        }
        catch (Exception cut) when (cut is HttpRequestException or System.Net.Sockets.SocketException)
        {
            return null;
        }
    }

    /// <summary>One notification in three goes to both runners at once. The others are never sent again, answered or not.</summary>
    private async Task KillUnderLoadAsync(RunnerProcess victim, RunnerProcess survivor, string[] aliases, int afterReplies)
    {
        var (replies, tips) = (0, _school.Tips);
        var payers = Callers(Payers, async n =>
        {
            var notification = Merchant.Notification(aliases[Random.Shared.Next(aliases.Length)], new { amount = "201" });
            RunnerProcess[] runners = n % 3 == 0 ? [victim, survivor] : [victim];
            var answers = await Task.WhenAll(runners.Select(runner => TryPostAsync(tips, runner, "/webhooks/tips/", notification)));
            _answered[notification["transid"]] = answers.Any(answer => answer?.Status == 200);
            if (Interlocked.Increment(ref replies) == afterReplies)
                await victim.KillAsync();
        });
        await Task.WhenAll(payers, Callers(Issuers, async _ =>
        {
            var key = $"{Guid.NewGuid()}";
            var reply = await TryIssueAsync(victim, key);
            if (reply is null)
                _cutKeys.Add(key);
            _issued[key] = reply?.Status == 201 ? Task.FromResult(reply.Json["till_alias.alias"]) : IssueAgainAsync(key);
        }));

        Task Callers(int count, Func<int, Task> call) => Task.WhenAll(Enumerable.Range(0, count).Select(async _ =>
        {
            for (var n = 0; n < MostCallsEach && victim.IsServing; n++)
                await call(n);
        }));
    }

    private Task<Reply> TryIssueAsync(RunnerProcess runner, string key) =>
        TryPostAsync(_school.Api.Idempotent(key), runner, "/v1/till-aliases/", Merchant.BillBody(new { memo = key }));

    /// <summary>Runs on through later kills, since a copy first waits for the dead runner's lease on the key to end.</summary>
    private Task<string> IssueAgainAsync(string key) => Eventually.Passes(async () =>
    {
        var reply = await TryIssueAsync(_first.IsServing ? _first : _second, key);
        Assert.NotNull(reply);
        return reply.Is(201)["till_alias.alias"];
    }, seconds: 300);

    private async Task<List<string>> AssertBookedOnceAsync(string[] aliases)
    {
        await _first.Storage.Judged("transid");
        var payments = await _school.Api.List("/v1/payments/");
        var booked = payments.Select(payment => payment["transid"]).Order().ToList();
        Assert.Distinct(booked);
        Assert.Empty(_answered.Where(one => one.Value).Select(one => one.Key).Except(booked));
        Assert.Empty(booked.Except(_answered.Keys));
        Assert.Empty(await _first.Storage.Cases("transid"));

        // Of each 201 shillings, 200 are the school's and one is the fee.
        await _school.Balance().Has(new { available = $"{200 * booked.Count}.00", excess = "0.00" });
        Assert.Equal(booked.Count, (await _school.Ledger()).Count);
        foreach (var alias in aliases)
            await _school.Bill(alias).Has(new { amount_paid = $"{201 * payments.Count(payment => payment["alias"] == alias)}.00" });
        return booked;
    }

    private async Task AssertDeliveredAsync(List<string> booked)
    {
        await Eventually.Passes(async () => Assert.Equal(
            booked, (await _school.Api.List("/v1/webhooks/?status=delivered")).Select(webhook => webhook["transid"]).Order()),
            seconds: 120);

        // A delivery may be repeated, but only with the same id and body.
        var bodies = _school.Receiver.Requests.DistinctBy(request => request.Text).ToList();
        Assert.Equal(booked, bodies.Select(request => request.Json["transid"]).Order());
        Assert.Distinct(bodies.Select(request => request.Json["webhook_id"]));
    }

    private async Task AssertOneBillForEachKeyAsync(string[] earlier)
    {
        var bills = (await _school.Api.List("/v1/till-aliases/")).Where(bill => !earlier.Contains(bill["alias"])).ToList();
        Assert.Equal(_issued.Keys.Order(), bills.Select(bill => bill["memo"]).Order());
        Assert.Distinct(bills.Select(bill => bill["alias"]));
        foreach (var bill in bills)
            Assert.Equal(bill["alias"], await _issued[bill["memo"]]);
        foreach (var key in _cutKeys)
            Assert.Equal(await _issued[key], await IssueAgainAsync(key));
    }
}
