namespace Finova.Core.Events;

public static class EventTransactions
{
    /// <summary>Stores an event in the commit of the change that it reports, with the object as it then is.</summary>
    /// <param name="app">Null for an object of the whole account, which every app's endpoints hear of.</param>
    public static void Publish<TView>(
        this Transaction transaction, Realm realm, MerchantId? app, string name, TView view, ReceiverUrl? url = null)
    {
        if (!EventCatalogue.All.Any(type => (type.Name, type.View) == (name, typeof(TView))))
            throw new InvalidOperationException($"{name} is not in the catalogue.");
        transaction.Start(new PublishEvent(realm, app, name, transaction.Now, Wire.Json(view), url));
    }

    public static void Publish(this Transaction transaction, Realm realm, string name, Payment payment) =>
        transaction.Publish(realm, payment.AppId, name, payment.View(realm));

    /// <summary>The suspense book's refunds are no merchant's.</summary>
    public static void Publish(this Transaction transaction, Payout payout)
    {
        if (payout.AppId is not { } app) return;
        var name = $"{payout.Kind.Name()}.{payout.Status.Name()}";
        if (payout.Kind == PayoutKind.Settlement) transaction.Publish(payout.Realm, app, name, SettlementView.Of(payout));
        else if (payout.Kind == PayoutKind.Refund) transaction.Publish(payout.Realm, app, name, RefundView.Of(payout));
        else transaction.Publish(payout.Realm, app, $"recipient.{payout.Status.Name()}", RecipientView.Of(payout));
    }
}
