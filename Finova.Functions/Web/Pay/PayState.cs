using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Products;

namespace Finova.Functions.Web.Pay;

/// <summary>What an invoice's page shows.</summary>
/// <param name="Request">The one that this browser has just made, if any.</param>
public sealed record PayState(Invoice Invoice, Bill? Bill, PaymentRequest? Request, Language Language, bool IsPayable)
{
    public const string RequestParameter = "payment_request_id";

    public bool IsPaused { get; init; }

    public string Query => QueryOf(Language, Request);

    /// <summary>Null unless it can be paid now.</summary>
    public PayOffer? Offer => IsPayable
        ? new(Invoice.Realm, Bill!, Invoice.PagePath, Language, Bill!.AmountDue.RoundUpToPayable(), Invoice.Content.Customer, Invoice.DueOn)
        : null;

    /// <summary>Changes whenever the page should be loaded again.</summary>
    public string Version => $"{Invoice.Status.Name()} {IsPayable} {Bill?.AmountDue.Minor} {Request?.Status.Name()}";

    public bool MayChange => IsPayable || Invoice.IsHeld || Invoice.Status == InvoiceStatus.FiscalPending;

    public static async Task<PayState?> LoadAsync(Visit visit)
    {
        if (await visit.Get<InvoiceFinder>().FindAsync(visit.Route("id")) is not { } invoice) return null;
        var bill = invoice.Bill is { } face ? await visit.Get<BillFinder>().FindAsync(invoice.Realm, face.Id) : null;
        var request = await RequestAsync(visit, invoice.Realm, bill?.Id);
        var language = PayWords.LanguageOf(visit, invoice.Content.Language);
        var isOpen = invoice.Status == InvoiceStatus.Sent && bill!.IsActiveAt(visit.Get<Clock>().Now);
        var isPaused = isOpen && await visit.Get<AccountActions>().StopsCollectionsAsync(invoice.Realm.Account, invoice.EntityId);
        return new(invoice, bill, request, language, isOpen && !isPaused) { IsPaused = isPaused };
    }

    public static string QueryOf(Language language, PaymentRequest? request) =>
        $"?lang={language.Name()}{(request is null ? "" : $"&{RequestParameter}={request.Id}")}";

    public static async Task<PaymentRequest?> RequestAsync(Visit visit, Realm realm, ObjectId? bill) =>
        ObjectId.Parse(visit.Asked(RequestParameter)).IsOk(out var id, out _)
        && (await visit.Get<RequestFinder>().FindAsync(realm, id)).IsOk(out var found, out _) && found.BillId == bill
            ? found
            : null;

    public string Say(string swahili, string english) => Language.Say(swahili, english);
}
