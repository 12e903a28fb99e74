using Finova.Core.Foundation;
using Finova.Core.Merchants;
using Finova.Core.Products;

namespace Finova.Functions.Web.Pay;

/// <summary>What a payer account's page shows.</summary>
/// <param name="Request">The one that this browser has just made, if any.</param>
public sealed record PayerState(PayerBalance Account, PayOffer Offer, PaymentRequest? Request, bool IsPaused)
{
    public string Query => PayState.QueryOf(Offer.Language, Request);

    /// <summary>Changes whenever the page should be loaded again.</summary>
    public string Version => $"{IsPaused} {Account.Due.Minor} {Account.Credit.Minor} {Request?.Status.Name()}";

    public static async Task<PayerState?> LoadAsync(Visit visit)
    {
        if (await visit.Get<PayerFinder>().FindAsync(visit.Route("id")) is not { } payer) return null;
        var account = await visit.Get<PayerFinder>().BalanceAsync(payer);
        var customer = (await visit.Get<CustomerActions>().FindAsync(payer.Realm, payer.CustomerId)).Value;
        var offer = new PayOffer(
            payer.Realm, account.Standing, payer.PagePath, PayWords.LanguageOf(visit, Language.Sw), account.ToPay, customer.Contact,
            account.Open is [var first, ..] ? first.DueOn : null);
        return new(account, offer, await PayState.RequestAsync(visit, payer.Realm, payer.BillId),
            await visit.Get<AccountActions>().StopsCollectionsAsync(payer.Realm.Account, payer.EntityId));
    }
}
