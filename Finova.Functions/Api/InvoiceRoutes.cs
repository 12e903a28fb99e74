using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Products;
using Finova.Functions.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;

namespace Finova.Functions.Api;

internal static class InvoiceRoutes
{
    public static void Map(RouteGroupBuilder invoices)
    {
        invoices.MapPost(
            "/", (Call call, Body<NewInvoice> body, InvoiceActions invoicing) => invoicing.CreateAsync(call.Caller, body.Value).Created())
            .RequireScope(Scope.InvoicesWrite).Named("createInvoice", "Create a draft invoice");
        invoices.MapGet("/", (Call call, Query<InvoiceQuery> query, InvoiceFinder finder) => finder.ListAsync(call.Realm, query.Value).Ok())
            .RequireScope(Scope.InvoicesRead).Named("listInvoices", "List invoices");
        invoices.MapGet("/export/", (Call call, WholeList<InvoiceQuery> query, Query<FormatQuery> file, InvoiceFinder finder) =>
                Downloads.Invoices(finder, call.Realm, query.Value, file.Value.Format))
            .RequireScope(Scope.InvoicesRead).Named("exportInvoices", "Download invoices as CSV or xlsx").ProducesTable();
        invoices.MapGet(
            "/{id}/", (Call call, Id<ObjectId> id, InvoiceFinder finder) => finder.FindAsync(call.Realm, id.Value).Ok(finder.ReplyOf))
            .RequireScope(Scope.InvoicesRead).Named("getInvoice", "Get an invoice");
        invoices.MapPatch("/{id}/", (Call call, Id<ObjectId> id, Body<InvoiceChanges> body, InvoiceActions invoicing) =>
                invoicing.UpdateAsync(call.Caller, id.Value, body.Value).Ok())
            .RequireScope(Scope.InvoicesWrite).Named("updateInvoice", "Change a draft");
        invoices.MapPost("/{id}/send/", (Call call, Id<ObjectId> id, Body<InvoiceSending> body, InvoiceActions invoicing) =>
                invoicing.SendAsync(call.Caller, id.Value, body.Value.Channel).Ok())
            .RequireScope(Scope.InvoicesWrite).Named("sendInvoice", "Give a draft its number and Lipa Number, and send its link");
        invoices.MapPost("/{id}/defer/", (Call call, Id<ObjectId> id, Body<InvoiceDeferral> body, InvoiceActions invoicing) =>
                invoicing.DeferAsync(call.Caller, id.Value, body.Value).Ok())
            .RequireScope(Scope.InvoicesWrite).Named("deferInvoice", "Give more time to pay, and move the reminders");

        invoices.MapPost("/{id}/credit-notes/", (Call call, Id<ObjectId> id, Body<NewCreditNote> body, CreditNoteActions notes) =>
                notes.CreateAsync(call.Caller, id.Value, body.Value).Created())
            .RequireScope(Scope.InvoicesWrite).Named("createCreditNote", "Take an amount off a sent invoice");

        invoices.MapGet("/{id}/credit-notes/", (Call call, Id<ObjectId> id, Query<PageQuery> query, CreditNoteActions notes) =>
                notes.ListAsync(call.Realm, id.Value, query.Value).Ok())
            .RequireScope(Scope.InvoicesRead).Named("listCreditNotes", "List an invoice's credit notes");

        invoices.MapPost("/{id}/void/", (Call call, Id<ObjectId> id, Body<InvoiceVoiding> body, InvoiceActions invoicing) =>
                invoicing.VoidAsync(call.Caller, id.Value, body.Value.Reason).Ok())
            .RequireScope(Scope.InvoicesWrite).Named("voidInvoice", "Void an unpaid invoice, and close its Lipa Number");
        invoices.MapGet(
            "/{id}/fiscal-receipt/", (Call call, Id<ObjectId> id, FiscalReceiptActions fiscal) =>
                fiscal.GetAsync(call.Realm, id.Value).Ok())
            .RequireScope(Scope.InvoicesRead).Named("getFiscalReceipt", "Get an invoice's TRA receipt");
        invoices.MapPost("/{id}/fiscal-receipt/retry/", (Call call, Id<ObjectId> id, Body<NoFields> _, FiscalReceiptActions fiscal) =>
                fiscal.RetryAsync(call.Realm, id.Value).Ok())
            .RequireScope(Scope.InvoicesWrite).Named("retryFiscalReceipt", "Try TRA again now");
    }
}
