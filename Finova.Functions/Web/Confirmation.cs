using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Functions.Web;

/// <summary>Makes a form ask first. Unless it is told otherwise, it rehearses the action and shows what that would change.</summary>
/// <param name="Question">The page's title.</param>
public sealed record Confirmation(string Question, string Warning)
{
    public const string Field = "confirmed";

    /// <summary>Names what the action is about. An action needs this unless all that it changes is one <c>WriteOnceAsync</c>.</summary>
    public Func<Visit, Task<string>>? DescribeAsync { get; init; }

    /// <summary>For an action that works out its own question.</summary>
    public Func<Visit, Task<Result<Asking>>>? OwnAskingAsync { get; init; }

    /// <summary>Whether this post needs an SMS code from the last ten minutes.</summary>
    public Func<Visit, Task<bool>> NeedsCodeAsync { get; init; } = _ => Task.FromResult(false);

    /// <summary>It asks nothing of someone who needs no code.</summary>
    public bool IsOnlyForCode { get; init; }

    /// <param name="when">By default, always.</param>
    public static Confirmation ByCode(string what, Func<Visit, Task<bool>>? when = null) =>
        new("Confirm that it is you", "The account's owners are told.")
        {
            DescribeAsync = _ => Task.FromResult(what),
            NeedsCodeAsync = when ?? (_ => Task.FromResult(true)),
            IsOnlyForCode = true,
        };

    /// <summary>Gives the page that asks, or the refusal that the action would get.</summary>
    public async Task<Result<Asking>> AskAsync(Visit visit, Func<Visit, Task<Result<Outcome>>> act)
    {
        if (OwnAskingAsync is not null) return await OwnAskingAsync(visit);
        if (DescribeAsync is not null) return new Asking(this, [await DescribeAsync(visit)], []);
        var rehearsal = visit.Operation.Rehearsal = new Rehearsal();
        var refusal = (await act(visit)).Refusal ?? throw new InvalidOperationException($"{visit.Path} cannot be rehearsed.");
        if (refusal != Rehearsal.Ended) return refusal;
        return new Asking(this, [.. rehearsal.Changes.OrderBy(change => change.Before is null).SelectMany(EffectsOf),
            .. rehearsal.Changes.Where(IsChargebackOfRefund).Select(_ => "Some of this payment has already been refunded.")],
            [.. rehearsal.Changes.Select(change => Sight.OfRow(change.Key, change.Before)).OfType<Sight>()]);
    }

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

/// <param name="Seen">All that the action would change, as it now is.</param>
public sealed record Asking(Confirmation Confirmation, IReadOnlyList<string> Effects, IReadOnlyList<Sight> Seen)
{
    public const string CodeField = "sms_code", PlanField = "plan", SealedField = "sealed_password";

    public bool NeedsCode { get; init; }

    /// <summary>Of the staff action's plan that is shown.</summary>
    public string? Fingerprint { get; init; }

    /// <summary>A password that was typed, encrypted so that the page does not hold it.</summary>
    public string? SealedPassword { get; init; }
}
