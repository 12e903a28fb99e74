using System.Collections.Concurrent;
using System.Globalization;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Operations;
using Finova.Core.Products;
using Finova.Functions.Adapters;
using Finova.Tests.Support;
using Microsoft.Extensions.DependencyInjection;

namespace Finova.Tests.Operations;

/// <summary>
/// Core over memory, where a test can act between any two pages of a scan. No message or orchestration is kept, so work
/// moves only in <see cref="SweepAsync"/>.
/// </summary>
public sealed class MemoryLedger : TimeProvider, IStore, ITableScan, IBlobs, IQueues, IVault, IOrchestrations, IWebhookSender, IPayoutRail
{
    private const int PageRows = 5;
    private readonly ServiceProvider _services;
    private readonly MemoryLedger _outside;
    private readonly ConcurrentDictionary<string, string> _vault = new();
    private readonly ConcurrentDictionary<string, ConcurrentDictionary<string, byte[]>> _blobs = new();
    private TimeSpan _lead;

    /// <param name="before">The ledger that this one replaces. They share a clock, a vault, a receiver and a settlement machine.</param>
    public MemoryLedger(MemoryLedger before = null)
    {
        _outside = before?._outside ?? this;
        var services = new ServiceCollection().AddLogging().AddSingleton(new PublicUrl(() => new Uri("https://finova.example")))
            .AddSingleton(Hosting.Local).AddSingleton(new Clock(this))
            .AddSingleton(new Settings { LipaNumbers = new() { LiveRanges = "6360000-6360999,6380000-6389999" } })
            .AddSingleton<IStore>(this).AddSingleton<ITableScan>(this).AddSingleton<IBlobs>(this).AddSingleton<IQueues>(this)
            .AddSingleton<IVault>(this).AddSingleton<IWebhookSender>(this).AddSingleton<IPayoutRail>(this)
            .AddSingleton(_ => Files).AddSingleton<IPasswordHashes, PasswordHashes>().AddSingleton<ProviderHttp>().AddSingleton<ISms,
            BeemSms>();
        _services = services.AddFinovaCore().BuildServiceProvider();
    }

    public MemoryStore Store { get; } = new();

    public ConcurrentDictionary<string, byte[]> Blobs => BlobsIn(PayoutLog.Container);

    public Func<Table, KeyRange, Task> BeforePage { get; set; } = (_, _) => Task.CompletedTask;

    /// <summary>What the settlement machine has paid, by reference.</summary>
    public ConcurrentDictionary<string, string> Paid => _outside == this ? field ??= new() : _outside.Paid;

    /// <summary>Where the nightly backup goes.</summary>
    public IBackupFiles Files { get; set; }

    public bool RefusesPayouts { get; set; }

    public string Name => "settlement_machine";

    public bool IsConfigured => true;

    public T Get<T>() => _services.GetRequiredService<T>();

    public override DateTimeOffset GetUtcNow() => new DateTimeOffset(2027, 1, 11, 6, 0, 0, TimeSpan.Zero) + _outside._lead;

    public void Advance(TimeSpan by) => _outside._lead += by;

    /// <summary>Lets a quarter of an hour pass, in which everything that is due gets done.</summary>
    public async Task SweepAsync()
    {
        for (var sweeps = 0; sweeps < 5; sweeps++)
        {
            Advance(TimeSpan.FromMinutes(3));
            await Get<Sweep>().RunHereAsync(this);
            await Get<Background>().DrainAsync();
        }
    }

    public Task<Row> ReadAsync(Partition partition, string key) => Store.ReadAsync(partition, key);

    public Task<IReadOnlyList<string>> CommitAsync(Partition partition, IReadOnlyList<Write> writes) =>
        Store.CommitAsync(partition, writes);

    public async Task<RowPage> ReadPageAsync(Partition partition, KeyRange range, int limit, string continuation)
    {
        await BeforePage(partition.Table, range);
        return await Store.ReadPageAsync(partition, range, Math.Min(limit, PageRows), continuation);
    }

    public async Task<TablePage> ReadPageAsync(Table table, string after, int limit, string continuation)
    {
        await BeforePage(table, default);
        var skipped = int.Parse(continuation ?? "0", CultureInfo.InvariantCulture);
        var rows = Store.Partitions().Where(partition => partition.Table == table && string.CompareOrdinal(partition.Key, after) > 0)
            .SelectMany(partition => Store.Rows(partition).Select(row => (partition, row))).Skip(skipped).Take(limit).ToList();
        return new TablePage(rows, rows.Count == limit ? $"{skipped + limit}" : null);
    }

    public Task WriteAsync(string container, string name, byte[] content) => Task.FromResult(BlobsIn(container)[name] = content);

    public Task<byte[]> ReadAsync(string container, string name) => Task.FromResult(BlobsIn(container).GetValueOrDefault(name));

    public IAsyncEnumerable<string> ListAsync(string container, string prefix) =>
        Streams.Of(BlobsIn(container).Keys.Order(StringComparer.Ordinal));

    public ConcurrentDictionary<string, byte[]> BlobsIn(string container) => _blobs.GetOrAdd(container, _ => new());

    public Task<string> ReadAsync(string name) => Task.FromResult(_outside._vault.GetValueOrDefault(name));

    public Task WriteAsync(string name, string value) => Task.FromResult(_outside._vault[name] = value);

    public Task SendAsync(string queue, string text, TimeSpan delay) => Task.CompletedTask;

    public Task<int> CountAsync(string queue) => Task.FromResult(0);

    public Task StartAsync(IRound round) => Task.CompletedTask;

    public Task<ReceiverReply> PostAsync(Uri url, IReadOnlyList<KeyValuePair<string, string>> headers, byte[] body) =>
        Task.FromResult(new ReceiverReply(200, "", null));

    public Task<RailAnswer> SubmitAsync(PayoutOrder order)
    {
        if (!RefusesPayouts)
            Paid[order.Reference] = order.Amount.Text;
        return QueryAsync(order);
    }

    public Task<RailAnswer> QueryAsync(PayoutOrder order) => Task.FromResult<RailAnswer>(Paid.ContainsKey(order.Reference)
        ? new RailAnswer.Has(new PayoutReport { Reference = order.Reference, Status = ReportedStatus.Paid })
        : new RailAnswer.HasNot("No such wallet."));
}
