using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

/// <summary>
/// What a settlement pays for. Its lines are the entries from <paramref name="First"/> to <paramref name="Last"/> that change
/// <c>available</c>, and brought forward + its lines − carried forward is always its amount.
/// </summary>
public sealed record Batch(long First, long Last, Money BroughtForward, Money CarriedForward, Money ReserveHeld, Money ReserveReleased);

/// <summary>What an entity's batch must respect.</summary>
/// <param name="Cap">The most that its destination takes at once, if there is a limit.</param>
public sealed record BatchRules(Currency Currency, Percent ReservePercent, int ReserveDays, Money Minimum, Money? Cap)
{
    public static BatchRules Of(Entity entity, Terms floors, PayoutSettings settings)
    {
        var (terms, currency) = (entity.TermsUnder(floors), entity.PayoutCurrency);
        var isCapped = entity.Facts.Destination.SettlementMethod == SettlementMethod.MobileMoney && currency == Currency.Tzs;
        return new(currency, terms.ReservePercent, terms.ReserveDays, entity.PayoutMinAmount.In(currency).Value,
            isCapped ? new Money(settings.WalletCap * currency.MinorPerMajor, currency) : null);
    }
}

/// <summary>What a batch cut today would release, hold back and pay.</summary>
/// <param name="Payable">In whole shillings, before any cap. It may be zero.</param>
public sealed record Cut(Money Released, Hold Hold, Money Payable, Reserve ReserveAfter)
{
    public static Cut Of(Book book, Reserve reserve, BatchRules rules, DateOnly today)
    {
        var kept = reserve.WithoutDueBy(today);
        var released = reserve.Total(rules.Currency) - kept.Total(rules.Currency);
        var inHand = (book.Balances.Of(LedgerAccount.Available, rules.Currency) + released).AtLeastZero();
        // New money first makes good a negative balance, so only what is left of it can be held.
        var held = Money.Min(rules.ReservePercent.OfRoundedDown(book.CollectionsToReserve(rules.Currency)), inHand);
        var hold = new Hold(today.AddDays(rules.ReserveDays), held);
        return new(released, hold, (inHand - held).RoundDownToPayable(), kept.With(hold));
    }

    public Result<Money> AmountUnder(BatchRules rules) =>
        !Payable.IsPositive ? Refusal.Invalid("nothing_to_settle", "This entity has nothing available to pay out.")
        : Payable < rules.Minimum
            ? Refusal.Invalid("below_minimum", $"{Payable.Written} is below this entity's smallest payout, {rules.Minimum.Written}.")
        : Money.Min(Payable, rules.Cap ?? Payable);
}
