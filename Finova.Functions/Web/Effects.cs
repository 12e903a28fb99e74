using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Functions.Web;

/// <summary>Puts what a rehearsed action would change into words, for the page that asks first.</summary>
internal static class Effects
{
    public static List<string> Of(IReadOnlyList<RowChange> changes) =>
    [
        .. changes.OrderBy(change => change.Before is null).SelectMany(EffectsOf),
        .. changes.Where(IsChargebackOfRefund).Select(_ => "Some of this payment has already been refunded."),
    ];

    private static IEnumerable<string> EffectsOf(RowChange change)
    {
        if (Sight.OfRow(change.Key, change.Before) is { } before)
            return before.ChangesTo(Sight.OfRow(change.Key, change.After)!).Select(effect => $"{before.Title}: {effect}.");
        if (change.Before is not null) return [];
        return change.Key.Split(':')[0] switch
        {
            // The entity's own cash moves nothing that Finova holds, and its bill says all that there is to say.
            "entry" when Stored.Parse<Entry>(change.After) is var entry && !entry.Postings.Any(IsOwnCash) =>
                [$"{Show.Words(entry.Kind)}: {Show.Movement(entry.Postings)}."],
            Payout.RefundKind when Stored.Parse<Payout>(change.After) is var refund =>
                [$"{Show.Amount(refund.Amount)} {WayOf(refund.Refund!)}."],
            Payment.Kind => AboutNew(Stored.Parse<Payment>(change.After)),
            _ => [],
        };
    }

    private static IEnumerable<string> AboutNew(Payment payment)
    {
        if (payment.IsStanding)
        {
            yield return $"{payment.Number} is the standing number of {payment.Name}, so {Show.Amount(payment.Excess)} becomes their "
                + "credit. You can then apply it to one of their bills.";
            yield break;
        }

        if (payment.Excess.IsPositive) yield return $"{Show.Amount(payment.Excess)} is more than that bill takes, and is held as excess.";
        if (payment.WebhookId == Payment.NoWebhook) yield return "Your own system is not told, since its app does not take corrections.";
    }

    private static bool IsOwnCash(Posting posting) => posting.Account == LedgerAccount.TakenByEntity;

    private static bool IsChargebackOfRefund(RowChange change) =>
        change.Key.StartsWith(Payment.Kind + ":", StringComparison.Ordinal) && change.Before is not null
        && Stored.Parse<Payment>(change.Before) is { Refunded.IsPositive: true } before
        && Stored.Parse<Payment>(change.After).ChargedBack > before.ChargedBack;

    private static string WayOf(Refund refund) => refund switch
    {
        { Destination: { } wallet } => $"goes to {Show.Where(wallet)}",
        { Origin: not null } => "goes back through the provider that took it",
        _ => "waits until Finova's staff have found the payer's wallet",
    };
}
