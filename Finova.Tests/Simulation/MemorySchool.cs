using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Tests.Simulation;

/// <summary>One live, approved school in a world without faults. A test of a rule starts here, and takes milliseconds.</summary>
public sealed class MemorySchool
{
    public static readonly MerchantId Entity = new("SCHOOL");

    public MemorySchool(int feePerMille = 0, int reservePercent = 0, string schedule = "manual", int seed = 1, bool hasArchive = false)
    {
        World = new World(seed, hasArchive: hasArchive);
        Tenant = new Tenant(World, "school", new Payee(Entity, feePerMille, reservePercent, schedule, MinimumShillings: 0));
        World.Host.StartSweeping();
    }

    public World World { get; }
    public Tenant Tenant { get; }
    public Realm Realm => new(Tenant.Account, Mode.Live);
    public Partition Book => BookId.Of(Realm, Entity).Partition;
    public List<Payout> Payouts => World.Payouts(Book);

    /// <summary>Runs a use case as the school's owner, and lets the work that follows from it begin.</summary>
    public Result<T> Try<T>(Func<Instance, Caller, Task<Result<T>>> act)
    {
        var result = World.Run(on => act(on, Tenant.Owner(World, Mode.Live)));
        World.Time.Run(2);
        return result;
    }

    public T Do<T>(Func<Instance, Caller, Task<Result<T>>> act) => Try(act).Value;

    /// <summary>Issues a bill, and has TIPs report a payment to it: by default of its amount.</summary>
    public Payment Collect(long shillings, long? paid = null) => Pay(Tenant.Issue(World, Entity, shillings), paid ?? shillings);

    public Payment Pay(string number, long shillings)
    {
        var transid = World.Chance.Text(10);
        World.Run(new Sent(Mode.Live, transid, number, shillings, IsSuccess: true).ReachAsync);
        World.Time.Run(2);
        return Assert.Single(Rows<Payment>("pay:"), payment => payment.Remittance.Transid == transid);
    }

    public Result<SettlementReply> TrySettle() =>
        Try((on, owner) => on.Get<SettlementActions>().SettleNowAsync(owner, new NewSettlement { EntityId = Entity }));

    public Payout Settle() => Latest<Payout>(TrySettle().Value.Settlement.Id);

    public Result<RefundReply> TryRefund(Payment payment, long? shillings = null) => Try((on, owner) =>
        on.Get<RefundActions>()
            .RefundAsync(owner, Tenant.Read<NewRefund>(new { PaymentId = payment.Id, Amount = shillings, Reason = "Left" })));

    public Payout Refund(Payment payment, long? shillings = null) => Latest<Payout>(TryRefund(payment, shillings).Value.Refund.Id);

    public void Cancel(Payout payout) => Do((on, owner) => on.Get<PayoutActions>().CancelAsync(owner, payout.Kind, payout.Id));

    /// <summary>From now on the settlement machine refuses every payout.</summary>
    public void RefusePayouts() => World.Machine.Intercept = _ => Task.FromResult<RailAnswer>(new RailAnswer.HasNot("No such wallet."));

    /// <summary>The settlement machine calls back about a payout's first reference.</summary>
    public void Report(Payout payout, ReportedStatus status)
    {
        World.Machine.CallBack(payout.Attempts[0].Reference, status);
        World.Time.Run(2);
    }

    public void PassDays(int days = 1)
    {
        World.Lead += TimeSpan.FromDays(days);
        World.Time.Run(60);
    }

    public decimal Shillings(LedgerAccount account) => World.Balance(Book, account) / 100m;

    public List<T> Rows<T>(string prefix) => World.Rows<T>(Book, prefix);

    public T Latest<T>(ObjectId id) => Assert.Single(Rows<T>(id.RowKey));
}
