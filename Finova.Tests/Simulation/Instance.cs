using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Operations;
using Finova.Core.Products;
using Finova.Functions.Adapters;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Finova.Tests.Simulation;

/// <summary>One process of Finova: the real Core, with its own memory and clock. Once it is dead, none of its code runs again.</summary>
public sealed class Instance : SynchronizationContext
{
    /// <summary>Makes a minute's retry a second, so that a whole schedule fits in a short run.</summary>
    private const double Speed = 60;

    private readonly World _world;
    private readonly ServiceProvider _services;
    private readonly List<Action> _onDeath = [];

    public Instance(World world)
    {
        _world = world;
        var (wires, skew) = (new Wires(world, this), TimeSpan.FromSeconds(world.Chance.Between(-1, 1) * world.Faults.SkewSeconds));
        var services = new ServiceCollection()
            .AddSingleton<Entropy>(world.Chance).AddSingleton(world.Settings).AddSingleton(Hosting.Deployed)
            .AddSingleton(new Clock(new VirtualTime(this, skew), Speed, () => world.Lead))
            .AddSingleton(world.Log).AddSingleton(typeof(ILogger<>), typeof(RecordingLogger<>))
            .AddSingleton<IStore>(wires).AddSingleton<IQueues>(wires).AddSingleton<IBlobs>(wires).AddSingleton<IVault>(wires)
            .AddSingleton<IWebhookSender>(wires).AddSingleton<IPayoutRail>(wires).AddSingleton<ISms>(wires)
            .AddSingleton<IMessageChannel>(wires).AddSingleton<IAggregator>(new AggregatorWire(world, wires))
            .AddSingleton<ITra>(new TraWire(world, wires))
            .AddSingleton(new PublicUrl(() => new Uri("https://finova.example"))).AddSingleton<IPasswordHashes, PasswordHashes>();
        foreach (var name in Enum.GetValues<ChargeProvider>()) services.AddSingleton<IChargeProvider>(new ChargerWire(world, wires, name));
        services.AddSingleton<ITableScan>(wires).AddSingleton<IBackupFiles>(new ArchiveWire(world, wires));
        if (world.Archive is not null && !world.Ledger.IsBeingRestored) services.AddArchive(_ => new ArchiveWire(world, wires));
        world.MoreServices?.Invoke(services);
        _services = services.AddFinovaCore().BuildServiceProvider();
        Orchestrations = wires;
    }

    public bool IsDead { get; private set; }

    public Wires Orchestrations { get; }

    public T Get<T>() => _services.GetRequiredService<T>();

    public object Get(Type service) => _services.GetService(service);

    public override void Post(SendOrPostCallback d, object state) => _world.Time.After(0, () => Enter(() => d(state)));

    public void Enter(Action action)
    {
        if (IsDead) return;
        var outer = Current;
        SetSynchronizationContext(this);
        action();
        SetSynchronizationContext(outer);
    }

    /// <summary>Runs work here, and calls back once: with its result, or as failed if it throws or this instance dies first.</summary>
    public void Start<T>(Func<Instance, Task<T>> work, Action<T> done, Action failed)
    {
        _onDeath.Add(failed);
        Enter(async () =>
        {
            var outcome = failed;
            try
            {
                var result = await work(this);
                outcome = () => done(result);
            }
            catch (Exception error)
            {
                _world.Log.Record(error.Message, error);
            }
            if (_onDeath.Remove(failed)) _world.Time.After(0, outcome);
        });
    }

    public void Die()
    {
        IsDead = true;
        foreach (var failed in _onDeath) _world.Time.After(0, failed);
        _onDeath.Clear();
    }

    private sealed class VirtualTime(Instance instance, TimeSpan skew) : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => instance._world.Time.Now + skew;

        public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period)
        {
            var timer = new OneShot();
            instance._world.Time.After(dueTime, () => instance.Enter(() =>
            {
                if (!timer.IsDisposed) callback(state);
            }));
            return timer;
        }
    }

    private sealed class OneShot : ITimer
    {
        public bool IsDisposed { get; private set; }

        public bool Change(TimeSpan dueTime, TimeSpan period) => throw new NotSupportedException("Core sets each timer once.");

        public void Dispose() => IsDisposed = true;

        public ValueTask DisposeAsync()
        {
            Dispose();
            return default;
        }
    }
}
