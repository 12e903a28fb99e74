using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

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
}
