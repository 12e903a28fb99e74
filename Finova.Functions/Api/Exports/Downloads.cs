using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Products;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using static Finova.Functions.Api.TableCell;

namespace Finova.Functions.Api;

/// <summary>Each file that the API and the dashboard give, with its columns.</summary>
internal static class Downloads
{
    private const int Wide = 40, Narrow = 12;

    public static RouteHandlerBuilder ProducesTable(this RouteHandlerBuilder route) =>
        route.Produces<string>(200, CsvTable.MediaType, XlsxTable.MediaType);

    public static IResult Payments(PaymentFinder payments, Realm realm, PaymentQuery query, TableFormat? format) =>
        new TableDownload<PaymentView>($"payments-{realm.Mode.Name()}", format,
        [
            new("id", payment => payment.Id.ToString(), Wide),
            new("date", payment => payment.CreatedAt),
            new("entity_id", payment => payment.EntityId.Value),
            new("alias", payment => payment.Alias.Value, Narrow),
            new("name", payment => payment.Name, Wide),
            new("memo", payment => payment.Memo, Wide),
            new("amount", payment => Amount(payment.Amount)),
            new("merchant_amount", payment => Amount(payment.MerchantAmount)),
            new("fee", payment => Amount(payment.Fee)),
            new("excess", payment => Amount(payment.Excess)),
            new("refunded", payment => Amount(payment.Refunded)),
            new("charged_back", payment => Amount(payment.ChargedBack)),
            new("currency", payment => payment.Currency.Code, Narrow),
            new("exception", payment => payment.Exception?.Name(), Narrow),
            new("channel", payment => payment.Channel),
            new("phone", payment => payment.Phone?.Value),
            new("transid", payment => payment.Transid, Wide),
            new("reference", payment => payment.Reference),
            new("is_manual", payment => payment.IsManual ? "true" : "false", Narrow),
            new("invoice_id", payment => payment.InvoiceId?.ToString(), Wide),
            new("transfer_id", payment => payment.TransferId?.ToString(), Wide),
            new("external_id", payment => payment.ExternalId),
            new("is_reversed", payment => payment.IsReversed ? "true" : "false", Narrow),
            new("applied", payment => Amount(payment.Applied)),
            new("source_payment_id", payment => payment.SourcePaymentId?.ToString(), Wide),
        ], Lists.AllAsync(query, () => payments.ListAsync(realm, query)));

    public static IResult Bills(BillFinder bills, Realm realm, TillAliasQuery query, TableFormat? format) =>
        Bills(Lists.AllAsync(query, () => bills.ListAsync(realm, query)), realm, format);

    /// <param name="key">A key of the metadata that gets a column of its own.</param>
    public static IResult Bills(IAsyncEnumerable<TillAliasView> bills, Realm realm, TableFormat? format, string? key = null) =>
        new TableDownload<TillAliasView>($"lipa-numbers-{realm.Mode.Name()}", format,
        [
            new("alias", bill => bill.Alias.Value, Narrow),
            new("date", bill => bill.CreatedAt),
            new("entity_id", bill => bill.EntityId.Value),
            new("name", bill => bill.Name, Wide),
            new("memo", bill => bill.Memo, Wide),
            new("status", bill => bill.Status.Name()),
            new("merchant_amount", bill => Amount(bill.MerchantAmount)),
            new("fee", bill => Amount(bill.Fee)),
            new("expected_total", bill => Amount(bill.ExpectedTotal)),
            new("amount_paid", bill => Amount(bill.AmountPaid)),
            new("fee_waived", bill => Amount(bill.FeeWaived)),
            new("amount_due", bill => Amount(bill.AmountDue)),
            new("currency", bill => bill.Currency.Code, Narrow),
            new("external_id", bill => bill.ExternalId),
            new("expires_at", bill => bill.ExpiresAt),
            new("phone", bill => bill.Phone?.Value),
            new("due_on", bill => bill.DueOn),
            new("days_overdue", bill => bill.DaysOverdue, Narrow),
            new("metadata", bill => bill.Metadata.Json, Wide),
            .. new[] { key }.OfType<string>().Select(name => new TableColumn<TillAliasView>("group", bill => bill.Metadata.TextOf(name))),
        ], bills);

    public static IResult Invoices(InvoiceFinder invoices, Realm realm, InvoiceQuery query, TableFormat? format) =>
        new TableDownload<InvoiceView>($"invoices-{realm.Mode.Name()}", format,
        [
            new("id", invoice => invoice.Id.ToString(), Wide),
            new("number", invoice => invoice.Number, Narrow),
            new("date", invoice => invoice.SentAt ?? invoice.CreatedAt),
            new("entity_id", invoice => invoice.EntityId.Value),
            new("alias", invoice => invoice.Alias?.Value, Narrow),
            new("customer", invoice => invoice.Customer.Name, Wide),
            new("phone", invoice => invoice.Customer.Phone.Value),
            new("tin", invoice => invoice.Customer.Tin?.ToString()),
            new("status", invoice => invoice.Status.Name()),
            new("subtotal", invoice => Amount(invoice.Subtotal)),
            new("tax", invoice => Amount(invoice.Tax)),
            new("total", invoice => Amount(invoice.Total)),
            new("credited", invoice => Amount(invoice.Credited)),
            new("fee", invoice => Amount(invoice.Fee)),
            new("amount_paid", invoice => Amount(invoice.AmountPaid)),
            new("amount_due", invoice => Amount(invoice.AmountDue)),
            new("currency", invoice => invoice.Currency.Code, Narrow),
            new("due_on", invoice => invoice.DueOn),
            new("is_overdue", invoice => invoice.IsOverdue ? "true" : "false", Narrow),
            new("paid_at", invoice => invoice.PaidAt),
            new("external_id", invoice => invoice.ExternalId),
            new("metadata", invoice => invoice.Metadata.Json, Wide),
        ], Lists.AllAsync(query, () => invoices.ListAsync(realm, query)));

    public static IResult Ledger(LedgerExport ledger, ExportFormat? format)
    {
        var (name, currency) = ($"{ledger.Name}-{ledger.Mode.Name()}", ledger.Currency);
        if (format == ExportFormat.Hledger)
            return Results.Stream(output => LedgerJournal.WriteAsync(output, ledger), "text/plain; charset=utf-8", $"{name}.journal");
        return new TableDownload<Leg>(name, format == ExportFormat.Xlsx ? TableFormat.Xlsx : TableFormat.Csv,
        [
            .. EntryColumns(),
            .. Enum.GetValues<LedgerAccount>().Where(account => account != LedgerAccount.ProviderCosts)
                .Select(account => new TableColumn<Leg>(account.Name(), leg => leg.Entry?.Postings.Of(account, leg.Currency))),
        ], ledger.Entries.SelectMany(entry =>
            entry.Postings.Select(posting => posting.Amount.Currency).DefaultIfEmpty(currency).Distinct()
                .Select(one => new Leg(entry, one))));
    }

    /// <param name="withTotals">Adds rows for what was brought and carried forward, so that the amounts sum to the payout.</param>
    public static IResult Lines(BatchExport batch, TableFormat? format, bool withTotals)
    {
        var (payout, destination) = (batch.Payout, batch.Payout.Current.Destination);
        var lines = batch.Lines.Select(entry => new Leg(entry, payout.Amount.Currency));
        var (brought, carried) = (payout.Batch!.BroughtForward, payout.Batch.CarriedForward);
        if (withTotals)
        {
            lines = lines.Prepend(new(null, brought.Currency, ("brought_forward", brought)))
                .Append(new(null, carried.Currency, ("carried_forward", -carried)));
        }
        return new TableDownload<Leg>($"{payout.Id}-lines", format,
        [
            .. EntryColumns(),
            new("settlement_id", _ => payout.Id.ToString(), Wide),
            new("destination", _ => destination?.BankAccountNumber ?? destination?.Msisdn?.Value),
        ], lines);
    }

    /// <summary>Its first columns are those that an import reads.</summary>
    public static IResult ImportResult(ImportParts parts, Import import, TableFormat format) =>
        new TableDownload<ImportLine>($"{import.Id}-result", format,
        [
            new("row", line => line.Row, Narrow),
            new(ImportColumns.Name, line => line.Good?.Name ?? line.Errors[0].Name, Wide),
            new(ImportColumns.Memo, line => line.Good?.Memo, Wide),
            new(ImportColumns.AmountName, line => line.Good?.MerchantAmount),
            new(ImportColumns.Phone, line => line.Good?.Phone?.Value),
            new(ImportColumns.ExternalId, line => line.Good?.ExternalId),
            new(ImportColumns.ExpiresAt, line => line.Good?.ExpiresAt),
            new("alias", line => line.Alias?.Value, Narrow),
            new("expected_total", line => line.ExpectedTotal),
            new("status", line => line.Outcome.Name(), Narrow),
            new("error", line => string.Join(' ', line.Errors.Select(error => error.Reason)), Wide),
            new("sheet", line => line.Good is { } row ? row.Sheet : line.Errors[0].Sheet),
            new("standing_alias", line => line.StandingAlias?.Value),
        ], parts.AllAsync(import));

    private static TableColumn<Leg>[] EntryColumns() =>
    [
        new("sequence", leg => leg.Entry is null ? default(TableCell) : leg.Entry.Sequence, Narrow),
        new("date", leg => leg.Entry?.At),
        new("kind", leg => leg.Total?.Kind ?? leg.Entry?.Kind.Name()),
        new("reference", leg => leg.Entry?.Reference, Wide),
        new("description", leg => leg.Entry?.Description, Wide),
        new("amount", leg => leg.Total?.Amount ?? leg.Entry?.Postings.Of(LedgerAccount.Available, leg.Currency)),
        new("balance", leg => leg.Entry?.Balances.Of(LedgerAccount.Available, leg.Currency)),
        new("currency", leg => leg.Currency.Code, Narrow),
    ];

    /// <summary>What an entry does in one currency. A conversion has two, and each adds up to nothing.</summary>
    /// <param name="Total">Set, in place of an entry, for what a batch brings or carries forward.</param>
    private sealed record Leg(Entry? Entry, Currency Currency, (string Kind, Money Amount)? Total = null);
}
