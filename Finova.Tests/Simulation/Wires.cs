using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Operations;
using Finova.Core.Products;

namespace Finova.Tests.Simulation;

/// <summary>
/// Every call that leaves one instance. Each takes a random time, and may be refused, unanswered, or the instance's last.
/// </summary>
public sealed class Wires(World world, Instance instance) : IStore, IQueues, IBlobs, IVault, IWebhookSender, IPayoutRail, IOrchestrations,
    ISms, IMessageChannel, ITableScan
{
    /// <summary>An instance keeps the account that it started with.</summary>
    private readonly SimulatedAccount _ledger = world.Ledger;

    private Chance Chance => world.Chance;

    public string Name => "settlement_machine";

    public bool IsConfigured => world.Machine.IsConfigured;

    public TimeSpan ShortestWait => world.Machine.ShortestWait;

    public MessageChannel Channel => MessageChannel.Sms;

    public Task<Row> ReadAsync(Partition partition, string key) => CallAsync(() => _ledger.Store.ReadAsync(partition, key).Result);

    public Task<RowPage> ReadPageAsync(Partition partition, KeyRange range, int limit, string continuation) => CallAsync(() =>
        Chance.Of(world.Faults.EmptyPage) ? new RowPage([], continuation ?? range.From)
        : _ledger.Store.ReadPageAsync(partition, range, Chance.Of(world.Faults.EmptyPage) ? 1 : limit, continuation).Result);

    public Task<IReadOnlyList<string>> CommitOnceAsync(Partition partition, IReadOnlyList<Write> writes) =>
        CallAsync(() => world.Commit(partition, writes, _ledger), extraRefusals: partition.Table == world.DownTable ? 1 : 0);

    public Task<IReadOnlyList<string>> CommitAsync(Partition partition, IReadOnlyList<Write> writes) => CallAsync(() =>
    {
        var etags = world.Commit(partition, writes, _ledger);
        // The SDK sends a write again when its reply is lost, and then reports the conflict with itself.
        return Chance.Of(world.Faults.LostReply) ? world.Commit(partition, writes, _ledger) : etags;
    });

    public Task<TablePage> ReadPageAsync(Table table, string after, int limit, string continuation) =>
        CallAsync(() => _ledger.Page(table, after, limit, continuation));

    public Task SendAsync(string queue, string text, TimeSpan delay) => CallAsync(() => world.Host.Enqueue(queue, text, delay));

    public Task<int> CountAsync(string queue) => CallAsync(() => 0);

    public Task StartAsync(IRound round) => CallAsync(() => world.Host.Orchestrate(Stored.Json<object>(round), on => round switch
    {
        WebhookRound webhook => on.Get<WebhookDriver>().StepAsync(webhook),
        PayoutRound payout => on.Get<PayoutDriver>().StepAsync(payout),
        _ => on.Get<FiscalDriver>().StepAsync((FiscalRound)round),
    }));

    public Task WriteAsync(string container, string name, byte[] content) =>
        CallAsync(() => _ledger.Blobs[$"{container}/{name}"] = content);

    public Task<byte[]> ReadAsync(string container, string name) => CallAsync(() => _ledger.Blobs.GetValueOrDefault($"{container}/{name}"));

    public async IAsyncEnumerable<string> ListAsync(string container, string prefix)
    {
        foreach (var path in await CallAsync(() =>
            _ledger.Blobs.Keys.Where(path => path.StartsWith($"{container}/{prefix}", StringComparison.Ordinal)).ToList()))
        {
            yield return path[(container.Length + 1)..];
        }
    }

    public Task<string> ReadAsync(string name) => CallAsync(() => world.Vault.GetValueOrDefault(name), world.Faults.Vault);

    public Task WriteAsync(string name, string value) => CallAsync(() =>
    {
        Assert.Equal(value, world.Vault.GetValueOrDefault(name, value));
        return world.Vault[name] = value;
    }, world.Faults.Vault);

    public Task<ReceiverReply> PostAsync(Uri url, IReadOnlyList<KeyValuePair<string, string>> headers, byte[] body) =>
        CallOutAsync(() => world.Receivers.Receive(url, headers, body), new ReceiverReply(null, "", "No answer."));

    public Task<RailAnswer> SubmitAsync(PayoutOrder order)
    {
        world.Machine.NoteSent(order);
        return world.Machine.Intercept?.Invoke(order)
            ?? CallOutAsync(() => world.Machine.Submit(order), new RailAnswer.Unclear("No answer."));
    }

    public Task<RailAnswer> QueryAsync(PayoutOrder order) =>
        CallOutAsync(() => world.Machine.Query(order.Reference), new RailAnswer.Unclear("No answer."));

    public Task<Refusal> SendAsync(PhoneNumber to, string text) =>
        CallOutAsync<Refusal>(() => null, Refusal.Invalid("provider_unavailable", "No answer."));

    public Task<MessageFailure> SendAsync(OutgoingMessage message) => CallOutAsync<MessageFailure>(() =>
    {
        world.Messages.Add(message.Text);
        return null;
    }, new("No answer."));

    private double Latency() => Chance.Of(world.Faults.Refusal / 4) ? Chance.Between(0.2, 2) : Chance.Between(0.001, 0.02);

    private Task<T> CallAsync<T>(Func<T> apply, double extraRefusals = 0)
    {
        var reply = new TaskCompletionSource<T>();
        var (isRefused, isUnanswered) = (Chance.Of(world.Faults.Refusal + extraRefusals)
            || _ledger.IsDown, Chance.Of(world.Faults.LostReply / 2));
        if (isRefused || isUnanswered) world.Time.After(Latency(), () => Answer(() => reply.SetException(new UnavailableException("503"))));
        if (isRefused) return reply.Task;
        // A call that timed out may land long after its caller gave up.
        world.Time.After(isUnanswered && Chance.Of(0.3) ? Chance.Between(1, 40) : Latency(), () =>
        {
            var result = apply();
            if (!isUnanswered) world.Time.After(Latency(), () => Answer(() => reply.SetResult(result)));
        });
        return reply.Task;
    }

    public Task<T> CallSurelyAsync<T>(Func<T> apply, bool isDown)
    {
        var reply = new TaskCompletionSource<T>();
        world.Time.After(Latency(), () =>
        {
            var result = isDown ? default : apply();
            world.Time.After(Latency(), () =>
                Answer(isDown ? () => reply.SetException(new UnavailableException("503")) : () => reply.SetResult(result)));
        });
        return reply.Task;
    }

    /// <summary>A call to someone else's server, which gives up after ten seconds whether or not the request arrived.</summary>
    public Task<T> CallOutAsync<T>(Func<T> serve, T timedOut)
    {
        var reply = new TaskCompletionSource<T>();
        if (Chance.Of(world.Faults.Outsiders / 2))
        {
            world.Time.After(10, () => Answer(() => reply.SetResult(timedOut)));
            if (Chance.Of(0.7)) world.Time.After(Chance.Pick(0.1, 5, 25), () => serve());
            return reply.Task;
        }
        world.Time.After(Latency(), () =>
        {
            var result = serve();
            var isSlow = world.Faults.IsSlow || Chance.Of(world.Faults.Outsiders);
            world.Time.After(isSlow ? Chance.Between(0, 8) : Latency(), () => Answer(() => reply.SetResult(result)));
        });
        return reply.Task;
    }

    private void Answer(Action complete)
    {
        if (!instance.IsDead && Chance.Of(world.Faults.Death)) world.Restart(instance);
        instance.Enter(complete);
    }
}
