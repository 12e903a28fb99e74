using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Products;
using Microsoft.AspNetCore.Routing;
using static Finova.Functions.Web.Dashboard.MoneyRoutes;

namespace Finova.Functions.Web.Billing;

/// <summary>The pages about invoices, those who get them, and their TRA receipts.</summary>
internal static class BillingRoutes
{
    private static readonly Access Billing = Access.With(Scope.InvoicesWrite);

    public static void Map(IEndpointRouteBuilder dashboard)
    {
        MapInvoices(dashboard);
        MapCustomers(dashboard);
        MapSubscriptions(dashboard);
        dashboard.MapScreen<TraScreen>("/entities/{id}/tra", Access.Merchant);
        dashboard.MapForm<TraScreen>("/entities/{id}/tra", Access.With(Scope.EntitiesWrite), RegisterAsync);
    }

    private static void MapInvoices(IEndpointRouteBuilder dashboard)
    {
        dashboard.MapScreen<InvoicesScreen>("/invoices", Access.Merchant);
        dashboard.MapScreen<DraftScreen>("/invoices/new", Billing);
        dashboard.MapForm<DraftScreen>("/invoices/new", Billing, visit =>
            SubmitForEntityAsync(visit, (NewInvoice form) => visit.Get<InvoiceActions>().CreateAsync(visit.Caller, form))
                .Then(made => new Outcome($"/dashboard/invoices/{made.Invoice.Id}", "The draft is saved. Check it, and then send it.")));
        dashboard.MapScreen<InvoiceScreen>("/invoices/{id}", Access.Merchant);
        dashboard.MapScreen<DraftScreen>("/invoices/{id}/edit", Billing);
        dashboard.MapForm<DraftScreen>("/invoices/{id}/edit", Billing, visit => visit
            .SubmitAsync(
                (InvoiceChanges form) =>
                    visit.Get<InvoiceActions>().UpdateAsync(visit.Caller, visit.Id<ObjectId>(), form), OtherCustomer(visit))
            .Then(Parent(visit), "The draft is saved."));
        dashboard.MapForm<InvoiceScreen>("/invoices/{id}/send", Billing, visit => visit
            .SubmitAsync((InvoiceSending form) => visit.Get<InvoiceActions>().SendAsync(visit.Caller, visit.Id<ObjectId>(), form.Channel))
            .Then(Parent(visit), visit.Typed["channel"] == MessageChannel.None.Name()
                ? "The invoice is ready to be paid. Give the customer its link."
                : "The invoice is on its way."));
        dashboard.MapForm<InvoiceScreen>("/invoices/{id}/void", Billing, visit => visit
            .SubmitAsync((InvoiceVoiding form) => visit.Get<InvoiceActions>().VoidAsync(visit.Caller, visit.Id<ObjectId>(), form.Reason))
            .Then(Parent(visit), "The invoice is voided."),
            confirm: new("Void this invoice?", "A voided invoice can never be paid."));
        dashboard.MapForm<InvoiceScreen>("/invoices/{id}/retry-receipt", Billing, visit =>
            visit.Get<FiscalReceiptActions>().RetryAsync(visit.Realm, visit.Id<ObjectId>()).Then(tried => new Outcome(Parent(visit),
                tried.FiscalReceipt.Status == FiscalStatus.Issued
                    ? "TRA has the receipt."
                    : "TRA was tried again. The receipt is still waiting.")));
    }

    private static void MapCustomers(IEndpointRouteBuilder dashboard)
    {
        var writing = Access.With(Scope.CustomersWrite);
        dashboard.MapScreen<CustomersScreen>("/customers", Access.Merchant);
        dashboard.MapScreen<NewCustomerScreen>("/customers/new", writing);
        dashboard.MapForm<NewCustomerScreen>("/customers/new", writing, visit => visit
            .SubmitAsync((NewCustomer form) => visit.Get<CustomerActions>().CreateAsync(visit.Caller, form))
            .Then(saved => new Outcome($"/dashboard/customers/{saved.Customer.Id}", "The customer is added.")));
        dashboard.MapScreen<CustomerScreen>("/customers/{id}", Access.Merchant);
        dashboard.MapForm<CustomerScreen>("/customers/{id}/edit", writing, visit => visit
            .SubmitAsync((CustomerChanges form) => visit.Get<CustomerActions>().UpdateAsync(visit.Caller, visit.Id<ObjectId>(), form))
            .Then(Parent(visit), "The customer is saved."));
        dashboard.MapForm<CustomerScreen>("/customers/{id}/documents", writing, async visit =>
        {
            var (name, content) = await visit.UploadedAsync();
            return await visit
                .SubmitAsync((DocumentOptions form) => visit.Get<SenderReviewActions>()
                    .UploadAsync(visit.Caller, visit.Id<ObjectId>(), form.Kind ?? DocumentKind.Identity, name, content))
                .Then(Parent(visit), "The document is uploaded.");
        });
    }

    private static void MapSubscriptions(IEndpointRouteBuilder dashboard)
    {
        dashboard.MapScreen<SubscriptionsScreen>("/subscriptions", Access.Merchant);
        dashboard.MapScreen<NewSubscriptionScreen>("/subscriptions/new", Billing);
        dashboard.MapForm<NewSubscriptionScreen>("/subscriptions/new", Billing, visit =>
            SubmitForEntityAsync(visit, (NewSubscription form) => visit.Get<SubscriptionActions>().CreateAsync(visit.Caller, form))
                .Then(made => new Outcome($"/dashboard/subscriptions/{made.Id}", "The subscription is set up.")));
        dashboard.MapScreen<SubscriptionScreen>("/subscriptions/{id}", Access.Merchant);
        dashboard.MapForm<SubscriptionScreen>("/subscriptions/{id}/cancel", Billing, visit =>
            visit.Get<SubscriptionActions>().CancelAsync(visit.Caller, visit.Id<ObjectId>())
                .Then(Parent(visit), "The subscription is canceled. Invoices that are out can still be paid or voided."),
            confirm: new("Cancel this subscription?", "It cannot be started again.") { DescribeAsync = DescribeSubscriptionAsync });
    }

    private static async Task<string> DescribeSubscriptionAsync(Visit visit)
    {
        var content = Visit.Take(await visit.Get<SubscriptionActions>().FindAsync(visit.Realm, visit.Id<ObjectId>())).Content;
        return $"{content.Customer.Name} gets no more invoices for {Show.Amount(content.Sums.Total)}.";
    }

    /// <summary>A person chooses an entity, and its app follows.</summary>
    private static async Task<Result<T>> SubmitForEntityAsync<TRequest, T>(Visit visit, Func<TRequest, Task<Result<T>>> act)
        where TRequest : ContentFields
    {
        if (!(await visit.ChosenEntityAsync()).IsOk(out var entity, out var missing)) return missing;
        return await visit.SubmitAsync(act, ("app_id", entity.AppId), OtherCustomer(visit));
    }

    /// <summary>The form has both ways to give a customer, and hides the typed one once a saved one is chosen.</summary>
    private static (string, object?) OtherCustomer(Visit visit) =>
        (string.IsNullOrEmpty(visit.Typed["customer_id"]) ? "customer_id" : "customer", null);

    private static async Task<Result<Outcome>> RegisterAsync(Visit visit)
    {
        var entity = Visit.Take(await visit.Get<EntityActions>().FindAsync(visit.Realm, visit.Id<MerchantId>()));
        var file = visit.Typed.Files.GetFile("pfx");
        if (file?.Length > NewFiscalDevice.MaxPfxBytes) return Refusal.BadField("pfx", "is too large to be a .pfx file");
        var pfx = file is null ? null : Convert.ToBase64String(await BinaryData.FromStreamAsync(file.OpenReadStream()));
        return await visit
            .SubmitAsync(
                (NewFiscalDevice form) =>
                    visit.Get<FiscalDeviceActions>().RegisterAsync(visit.Caller, entity.AppId, entity.Id, form), ("pfx", pfx))
            .Then($"{Parent(visit)}/tra", "The entity is registered. Each invoice that is paid from now on gets a TRA receipt.");
    }
}
