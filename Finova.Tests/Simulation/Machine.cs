using System.Text;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Tests.Simulation;

/// <summary>A settlement machine that keeps the protocol's one rule, and is as awkward as the rest of it allows.</summary>
public sealed class Machine(World world)
{
    public const string Secret = "machine-secret-0123456789abcdef0123";
    private readonly HashSet<string> _refused = [];

    /// <summary>What became of each reference that it accepted.</summary>
    public OrderedDictionary<string, (PayoutOrder Order, ReportedStatus Status)> Accepted { get; } = [];

    /// <summary>Each order, with when it left Finova and whether Blob storage had it by then.</summary>
    public List<(PayoutOrder Order, DateTimeOffset At, bool WasLogged)> Sent { get; } = [];

    /// <summary>Set by a test that answers submissions and sends callbacks itself.</summary>
    public Func<PayoutOrder, Task<RailAnswer>> Intercept { get; set; }

    /// <summary>Set by a test: for these it sends no callback, and answers no query.</summary>
    public Func<PayoutOrder, bool> IsSilentAbout { get; set; }

    public bool IsConfigured { get; set; } = true;

    public TimeSpan ShortestWait { get; set; } = TimeSpan.FromMinutes(1);

    public int Unfinished { get; private set; }

    public void NoteSent(PayoutOrder order) =>
        Sent.Add((order, world.Time.Now, (world.Archive ?? world.Ledger).Blobs.Keys.Any(name => name.Contains(order.Reference))));

    public RailAnswer Submit(PayoutOrder order)
    {
        var (chance, reference) = (world.Chance, order.Reference);
        if (Accepted.ContainsKey(reference))
            return chance.Of(0.8) ? new RailAnswer.HasNot("Duplicate reference.") : Says(reference, ReportedStatus.Pending);
        if (_refused.Contains(reference) || (chance.Of(world.Faults.Outsiders / 4) && _refused.Add(reference)))
            return new RailAnswer.HasNot("No such wallet.");
        Accepted[reference] = (order, ReportedStatus.Pending);
        Later(chance.Pick(0, 1, 15, 40, 40), () =>
        {
            var outcome = chance.Of(world.Faults.Outsiders / 2) ? ReportedStatus.Failed : ReportedStatus.Paid;
            Conclude(order, outcome, copies: chance.Of(world.Faults.Outsiders) ? chance.Pick(0, 2) : 1);
            if (outcome == ReportedStatus.Paid && chance.Of(world.Faults.Outsiders / 4))
                Later(chance.Pick(0, 5), () => Conclude(order, ReportedStatus.Reversed, copies: 1));
        });
        return Says(reference, ReportedStatus.Pending);
    }

    public RailAnswer Query(string reference) =>
        world.Chance.Of(world.Faults.Outsiders / 2) || IsSilent(reference) ? new RailAnswer.Unclear("503")
        : Accepted.TryGetValue(reference, out var known) ? Says(reference, known.Status)
        : new RailAnswer.HasNot("404");

    /// <summary>Repeats the callback until Finova answers 200.</summary>
    public void CallBack(string reference, ReportedStatus status)
    {
        var body = Encoding.UTF8.GetBytes($$"""{"reference": "{{reference}}", "status": "{{status.Name()}}"}""");
        Unfinished++;
        world.Start(on => on.Get<PayoutCallbacks>().ReceiveAsync(Signature.Header(world.Time.Now, body, [Secret]), body),
            reply =>
            {
                Assert.Null(reply.Refusal);
                Unfinished--;
            },
            () =>
            {
                Unfinished--;
                Later(3, () => CallBack(reference, status));
            });
    }

    private static RailAnswer.Has Says(string reference, ReportedStatus status) =>
        new(new PayoutReport { Reference = reference, Status = status });

    private bool IsSilent(string reference) => Accepted.TryGetValue(reference, out var known) && IsSilentAbout?.Invoke(known.Order) == true;

    private void Conclude(PayoutOrder order, ReportedStatus status, int copies)
    {
        Accepted[order.Reference] = (order, status);
        if (IsSilent(order.Reference)) return;
        for (var copy = 0; copy < copies; copy++) Later(world.Chance.Pick(0, 0, 2, 20), () => CallBack(order.Reference, status));
    }

    public void Later(double seconds, Action action)
    {
        Unfinished++;
        world.Time.After(seconds, () =>
        {
            Unfinished--;
            action();
        });
    }
}
