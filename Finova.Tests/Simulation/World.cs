using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Tests.Adapters;
using Finova.Tests.Support;
using Microsoft.Extensions.DependencyInjection;

namespace Finova.Tests.Simulation;

/// <summary>Several instances of Finova and everything around them, all driven by one seed.</summary>
public sealed class World
{
    private readonly Instance[] _instances;

    public World(int seed, int instances = 3, bool hasArchive = false)
    {
        Archive = hasArchive ? new() : null;
        Chance = new Chance(seed);
        (Host, Machine, Receivers) = (new Host(this), new Machine(this), new Receivers(this));
        Chargers = new Chargers(this);
        _instances = [.. Enumerable.Range(0, instances).Select(_ => new Instance(this))];
    }

    public Chance Chance { get; }
    public Faults Faults { get; set; } = Faults.None;

    /// <summary>Set by a test, for the instances that start afterwards.</summary>
    public Action<IServiceCollection> MoreServices { get; set; }

    public Timeline Time { get; } = new();

    /// <summary>How far business time is ahead, which lets a run of minutes span weeks of schedules.</summary>
    public TimeSpan Lead { get; set; }

    public SimulatedAccount Ledger { get; set; } = new();

    /// <summary>Null in a world without one.</summary>
    public SimulatedAccount Archive { get; }

    public MemoryStore Store => Ledger.Store;
    public SortedDictionary<string, byte[]> Blobs => Ledger.Blobs;
    public Dictionary<string, string> Vault { get; } = [];
    public RunLog Log { get; } = new();
    public Host Host { get; }
    public Machine Machine { get; }
    public Chargers Chargers { get; }
    public Receivers Receivers { get; }
    public TraSeller Seller { get; init; }

    /// <summary>What has reached TRA, and the texts that have reached customers.</summary>
    public HashSet<string> FiscalDocuments { get; } = [];

    public List<string> Messages { get; } = [];
    public int AggregatorQueries { get; set; }

    /// <summary>Set by a test: every commit to it is refused.</summary>
    public Table? DownTable { get; set; }

    public int Deaths { get; private set; }

    /// <summary>Without the tickets by which instances take turns.</summary>
    public int BookRowsWritten { get; private set; }

    /// <summary>Every version of every entity, with when it was committed.</summary>
    public List<(DateTimeOffset At, Entity Entity)> EntityHistory { get; } = [];

    public Settings Settings { get; } = new()
    {
        LipaNumbers = new() { LiveRanges = "6360000-6369999" },
        SettlementMachine = new() { Secret = Machine.Secret },
        Payouts = new() { WalletCap = 700_000, FeeAccount = new() { BankName = "Bank", Number = "0150000000009", Name = "Finova" } },
    };

    public void Start<T>(Func<Instance, Task<T>> work, Action<T> done, Action failed) => Chance.Pick(_instances).Start(work, done, failed);

    /// <summary>Runs the world until this work ends, which it must do without a fault.</summary>
    /// <param name="instance">Which instance does it. By default any.</param>
    public T Run<T>(Func<Instance, Task<T>> work, int? instance = null)
    {
        var (result, hasEnded) = (default(T), false);
        _instances[instance ?? Chance.Below(_instances.Length)].Start(
            work, value => (result, hasEnded) = (value, true), () => Assert.Fail($"{Log.Lines[^1]} {Log.Bugs.LastOrDefault()}"));
        Assert.True(Time.RunUntil(() => hasEnded, 3600));
        return result;
    }

    public void Restart(Instance instance)
    {
        Deaths++;
        instance.Die();
        _instances[Array.IndexOf(_instances, instance)] = new Instance(this);
    }

    public void RestartAll() => _instances.ToList().ForEach(Restart);

    public IReadOnlyList<string> Commit(Partition partition, IReadOnlyList<Write> writes, SimulatedAccount account = null)
    {
        // A restore writes entries over what it has written before.
        if (account is { IsBeingRestored: true }) return account.Store.CommitAsync(partition, writes).Result;
        Assert.DoesNotContain(writes, write =>
            write.Key.StartsWith(Entry.Prefix, StringComparison.Ordinal) && write.Kind != WriteKind.Insert);
        var etags = (account ?? Ledger).Store.CommitAsync(partition, writes).Result;
        if (etags is null) return null;
        if (partition.Table == Table.Books)
            BookRowsWritten += writes.Count(write => !write.Key.StartsWith("head:", StringComparison.Ordinal));
        EntityHistory.AddRange(writes.Where(write => write.Key.StartsWith("entity:", StringComparison.Ordinal))
            .Select(write => (Time.Now, Stored.Parse<Entity>(write.Json))));
        return etags;
    }

    /// <summary>What is stored under a prefix, read behind the instances' backs.</summary>
    public List<T> Rows<T>(Partition partition, string prefix) =>
        [.. Store.Rows(partition).Where(row => row.Key.StartsWith(prefix, StringComparison.Ordinal)).Select(row => row.As<T>())];

    public List<T> Rows<T>(Table table, string prefix) =>
        [.. Store.Partitions().Where(partition => partition.Table == table).SelectMany(partition => Rows<T>(partition, prefix))];
}
