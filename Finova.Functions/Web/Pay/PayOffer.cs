using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Products;

namespace Finova.Functions.Web.Pay;

/// <summary>What a payer's page lets them pay, whether it is an invoice's or a payer account's.</summary>
public sealed record PayOffer(Realm Realm, Bill Bill, string PagePath, Language Language, Money Due, Contact Customer, DateOnly? DueOn)
{
    public string Say(string swahili, string english) => Language.Say(swahili, english);
}
