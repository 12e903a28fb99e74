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

    public string Path => PathIn(Language);

    public string Query => $"?lang={Language.Name()}{(Request is null ? "" : $"&{RequestParameter}={Request.Id}")}";

    /// <summary>Changes whenever the page should be loaded again.</summary>
    public string Version => $"{Invoice.Status.Name()} {IsPayable} {Bill?.AmountDue.Minor} {Request?.Status.Name()}";

    public bool MayChange => IsPayable || Invoice.IsHeld || Invoice.Status == InvoiceStatus.FiscalPending;

    public static async Task<PayState?> LoadAsync(Visit visit)
    {
        if (await visit.Get<InvoiceFinder>().FindAsync(visit.Route("id")) is not { } invoice) return null;
        var bill = invoice.Bill is { } face ? await visit.Get<BillFinder>().FindAsync(invoice.Realm, face.Id) : null;
        var request = ObjectId.Parse(visit.Asked(RequestParameter)).IsOk(out var id, out _)
            && (await visit.Get<RequestFinder>().FindAsync(invoice.Realm, id)).IsOk(out var found, out _) && found.InvoiceId == invoice.Id
            ? found
            : null;
        var language = visit.Asked("lang") switch { "en" => Language.En, "sw" => Language.Sw, _ => invoice.Content.Language };
        var isOpen = invoice.Status == InvoiceStatus.Sent && bill!.IsActiveAt(visit.Get<Clock>().Now);
        var isPaused = isOpen && await visit.Get<AccountActions>().StopsCollectionsAsync(invoice.Realm.Account, invoice.EntityId);
        return new(invoice, bill, request, language, isOpen && !isPaused) { IsPaused = isPaused };
    }

    public string PathIn(Language language) => $"{Invoice.PagePath}?lang={language.Name()}";

    /// <summary>The Swahili, or the English.</summary>
    public string Say(string swahili, string english) => Language == Language.Sw ? swahili : english;
}
