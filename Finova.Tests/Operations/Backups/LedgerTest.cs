using System.Text;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Operations;
using Finova.Functions.Adapters;
using Finova.Tests.Support;
using static Finova.Tests.Simulation.Tenant;

namespace Finova.Tests.Operations;

/// <summary>A live school with no fee and a reserve of a tenth, in a ledger that a test can back up, lose and restore.</summary>
public abstract class LedgerTest : IAsyncLifetime
{
    protected static readonly MerchantId School = new("SCHOOL");
    private Realm _realm;

    protected MemoryLedger Ledger { get; private set; } = new();

    protected string Folder { get; } = Directory.CreateTempSubdirectory("finova-backup-").FullName;

    protected Partition Book => BookId.Of(_realm, School).Partition;

    protected Caller Owner => new(_realm, Scope.All, Operation.Once(new Entropy()));

    public async Task InitializeAsync()
    {
        _realm = new Realm(
            (await Ledger.Get<AccountActions>().OpenAsync("School", Terms.Zero, Operation.Once(new Entropy()))).Id, Mode.Live);
        _ = (await Ledger.Get<AppActions>().CreateAsync(
            Owner, Read<NewApp>(new { AppId = "APP", Name = "Fees", CallbackUrl = "https://school.example/" }))).Value;
        _ = (await Ledger.Get<EntityActions>().CreateAsync(Owner, new MerchantId("APP"), Read<NewEntity>(new
        {
            EntityId = School,
            Name = "School",
            SettlementMethod = "mobile_money",
            Msisdn = "+255712111222",
            MobileProvider = "MPESA",
            PayoutSchedule = "manual",
            FeePercent = 0,
            ReservePercent = 10,
            ReserveDays = 3,
        }))).Value;
        _ = (await Ledger.Get<KycReviewActions>().DecideAsync(_realm.Account, School, KycStatus.Approved, ByStaff.Operation)).Value;
    }

    public Task DisposeAsync()
    {
        Directory.Delete(Folder, recursive: true);
        return Task.CompletedTask;
    }

    protected Task<Manifest> BackUp() => Ledger.Get<Backup>().RunAsync(new BackupFolder(Folder), new Watcher());

    /// <summary>Restores into a new ledger, which the test uses from then on.</summary>
    protected Task<RestoreReport> Restore(Watcher watcher = null, bool hasPayoutLog = true, bool holdsPayouts = false)
    {
        var plan = new RestorePlan(new BackupFolder(Folder), Logs: hasPayoutLog ? Ledger : null, HoldsPayouts: holdsPayouts);
        Ledger = new MemoryLedger(Ledger);
        return Ledger.Get<Restore>().RunAsync(plan, watcher ?? new Watcher());
    }

    protected async Task<string> Issue(int amount) => (await Ledger.Get<BillActions>().IssueAsync(Owner, Read<NewTillAlias>(
        new { AppId = "APP", EntityId = School, Name = "Fees", Memo = "INV", MerchantAmount = amount, Currency = "TZS" })))
        .Value.TillAlias.Alias.Value;

    /// <summary>Notifies and books. The number is the transid too, so paying it again is the aggregator's resend.</summary>
    protected async Task Pay(string number, int amount)
    {
        var body = Wire.Json(
            new { Transid = number, Utilityref = number, Amount = amount, Msisdn = "255787000001", Operator = "MPESA-TZ" });
        await Ledger.Get<TipsIntake>().NotifyAsync(Mode.Live, Encoding.UTF8.GetBytes(body), "req");
        foreach (var batch in await Ledger.Get<Inbox>().PendingIdsAsync(DateTimeOffset.MaxValue, limit: 200))
            await Ledger.Get<BookingDriver>().BookAsync(batch, Ledger);
    }

    protected async Task Collect(int amount) => await Pay(await Issue(amount), amount);

    protected Task<Result<SettlementReply>> Settle() =>
        Ledger.Get<SettlementActions>().SettleNowAsync(Owner, new NewSettlement { EntityId = School });

    protected List<T> Rows<T>(string prefix) =>
        [.. Ledger.Store.Rows(Book).Where(row => row.Key.StartsWith(prefix, StringComparison.Ordinal)).Select(row => row.As<T>())];

    protected Payout OnlyPayout(string kind = "stl") => Assert.Single(Rows<Payout>(kind + ":"));

    protected async Task<(string Available, string Reserved, string InTransit, string PaidOut)> Balances()
    {
        var balance = (await Ledger.Get<LedgerReports>().BalanceAsync(_realm, School)).Value.Balance;
        return (balance.Available, balance.Reserved, balance.InTransit, balance.PaidOut);
    }
}
