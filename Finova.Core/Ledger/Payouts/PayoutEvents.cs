using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

/// <summary>Every purpose of payout has the same states, and so the same events under its own name.</summary>
internal static class PayoutEvents
{
    public static IEnumerable<EventType> Of<TView>(string kind) => EventType.Of<TView>(kind,
        ("pending", $"A {kind} was made, or is being tried again after a failure."),
        ("submitted", $"The provider accepted a {kind}."),
        ("unknown", $"The provider gave no clear answer about a {kind}. It may yet be paid."),
        ("paid", $"A {kind} reached its destination."),
        ("failed", $"A {kind} was not paid. Retry it or cancel it."),
        ("canceled", $"A {kind} was canceled, and its money is back."),
        ("reversed", $"A {kind} came back from its destination."));

    /// <summary>A payout from the suspense book is no merchant's, so nobody is told.</summary>
    public static void Publish<TView>(Transaction transaction, string kind, Payout payout, Func<Payout, TView> view)
    {
        if (payout.AppId is { } app) transaction.Publish(payout.Realm, app, $"{kind}.{payout.Status.Name()}", view(payout));
    }
}
