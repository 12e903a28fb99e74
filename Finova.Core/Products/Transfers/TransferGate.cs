using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

/// <summary>
/// A transfer goes where staff never looked. So a live one needs the account enabled, an approved sender, and room in the day's limit.
/// </summary>
[Service]
public sealed class TransferGate(
    IStore store, Writer writer, AccountActions accounts, CustomerActions customers, Settings settings, Clock clock)
{
    /// <summary>Gives the account's terms, which are null in test mode.</summary>
    public async Task<Result<TransferTerms?>> AdmitAsync(Realm realm, ObjectId senderId)
    {
        var terms = realm.IsLive ? (await accounts.FindAsync(realm.Account))!.Transfers : null;
        if (realm.IsLive && terms is null)
            return Refusal.Forbidden("transfers_not_enabled", "Finova's staff have not enabled live transfers for this account.");
        if (!(await customers.FindAsync(realm, senderId)).IsOk(out var sender, out var absent)) return absent;
        // The waiver excuses a sender from review. It does not overrule a rejection.
        return terms is null || sender.KycStatus == KycStatus.Approved || (terms.WaivesSenderKyc && !sender.WasRejected)
            ? terms
            : Refusal.Forbidden("sender_not_approved", $"KYC for the sender is {sender.KycStatus.Name()}.");
    }

    /// <summary>Notes a wallet that could not be paid this amount.</summary>
    public void Check(PhoneNumber? wallet, Money amount, Problems problems)
    {
        if (wallet is null) return;
        if (wallet.WhyNotWalletFor(amount.Currency) is { } problem) problems.Add(nameof(Destination.Msisdn), problem);
        if (amount.Currency == Currency.Tzs && amount.Major > settings.Payouts.WalletCap)
            problems.Add("Amount", $"must be at most {settings.Payouts.WalletCap} for a wallet");
    }

    /// <summary>
    /// Counts a transfer before it is made, since the limit spans books. A crash in between can only leave the day looking fuller.
    /// Each try of one request counts once.
    /// </summary>
    internal async Task<Refusal?> CountAsync(Caller caller, TransferTerms terms, Money inShillings) =>
        (await writer.WriteAsync<Done>(BookId.Customers(caller.Realm).Partition, async transaction =>
        {
            if (await transaction.ExistsAsync(MarkOf(caller))) return default(Done);
            var spent = Spent.Today(await transaction.ReadAsync<Spent>(Spent.RowKey), transaction.Now);
            if (spent.WhyNoRoomFor(inShillings, terms) is { } overLimit) return overLimit;

            transaction.Put(Spent.RowKey, spent with { Amount = spent.Amount + inShillings });
            transaction.Put(MarkOf(caller), spent with { Amount = inShillings });
            transaction.Schedule(new ForgetRow(MarkOf(caller)), EastAfrica.StartOf(spent.Day.AddDays(1)));
            return default(Done);
        })).Refusal;

    internal async Task<Refusal?> WhyOverLimitAsync(Realm realm, TransferTerms terms, Money inShillings) =>
        Spent.Today(await store.ReadAsync<Spent>(BookId.Customers(realm).Partition, Spent.RowKey), clock.Now)
            .WhyNoRoomFor(inShillings, terms);

    /// <summary>For a transfer that was counted, and then refused.</summary>
    internal Task UncountAsync(Caller caller) => writer.ChangeAsync(BookId.Customers(caller.Realm).Partition, async transaction =>
    {
        if (await transaction.ReadAsync<Spent>(MarkOf(caller)) is not { } mine) return;
        await transaction.RemoveAsync(MarkOf(caller));
        if (await transaction.ReadAsync<Spent>(Spent.RowKey) is { } spent && spent.Day == mine.Day)
            transaction.Put(Spent.RowKey, spent with { Amount = spent.Amount - mine.Amount });
    });

    private static string MarkOf(Caller caller) => $"counted:{caller.Operation.Id}";

    private sealed record Spent(DateOnly Day, Money Amount)
    {
        public const string RowKey = "transferred";

        public static Spent Today(Spent? stored, DateTimeOffset now) =>
            stored?.Day >= EastAfrica.DayOf(now) ? stored : new(EastAfrica.DayOf(now), Money.Zero(Currency.Tzs));

        public Refusal? WhyNoRoomFor(Money more, TransferTerms terms)
        {
            var left = (terms.DailyLimit.In(Currency.Tzs).Value - Amount).AtLeastZero();
            return more > left
                ? Refusal.Forbidden("daily_limit_exceeded", $"Only {left.Written} of this account's daily limit for transfers is left.")
                : null;
        }
    }
}
