using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Products;
using Finova.Functions.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Finova.Functions.Api;

internal static class CustomerRoutes
{
    public static void Map(RouteGroupBuilder customers)
    {
        customers.MapPost("/", CreateAsync)
            .RequireScope(Scope.CustomersWrite).Named("createCustomer", "Create a customer, or update the one with this external_id")
            .Produces<CustomerReply>(201).Produces<CustomerReply>(200);
        customers.MapGet("/", (Call call, Query<CustomerQuery> query, CustomerActions registry) =>
                registry.ListAsync(call.Realm, query.Value).Ok())
            .RequireScope(Scope.CustomersRead).Named("listCustomers", "List customers");
        customers.MapGet("/{id}/", (Call call, Id<ObjectId> id, CustomerActions registry) =>
                registry.FindAsync(call.Realm, id.Value).Ok(customer => customer.Reply()))
            .RequireScope(Scope.CustomersRead).Named("getCustomer", "Get a customer");
        customers.MapPatch("/{id}/", (Call call, Id<ObjectId> id, Body<CustomerChanges> body, CustomerActions registry) =>
                registry.UpdateAsync(call.Caller, id.Value, body.Value).Ok(customer => customer.Reply()))
            .RequireScope(Scope.CustomersWrite).Named("updateCustomer", "Change a customer; a new identity goes back to review");
        customers.MapPost(
            "/{id}/documents/", (Call call, Id<ObjectId> id, Query<DocumentOptions> options, FileBody file, SenderReviewActions review) =>
                review.UploadAsync(
                    call.Caller, id.Value, options.Value.Kind ?? DocumentKind.Identity, options.Value.FileName ?? "document", file.Value)
                    .Ok(customer => customer.Reply()))
            .RequireScope(Scope.CustomersWrite)
            .Named("uploadCustomerDocument", "Add a KYC document, for a customer who is to send transfers")
            .WithMetadata(TakesFile.Document);
    }

    private static async Task<IResult> CreateAsync(Call call, Body<NewCustomer> body, CustomerActions registry)
    {
        if (!(await registry.CreateAsync(call.Caller, body.Value)).IsOk(out var saved, out var refusal)) return new Refused(refusal);
        var reply = saved.Customer.Reply();
        return saved.IsNew ? new CreatedReply<CustomerReply>(reply) : new OkReply<CustomerReply>(reply);
    }
}
