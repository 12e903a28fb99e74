using Finova.Core.Foundation;
using Finova.Core.Products;
using Finova.Functions.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Finova.Functions.Api;

/// <summary>Who owes what: payer accounts, receivables and reminders.</summary>
internal static class PayerRoutes
{
    public static void Map(RouteGroupBuilder v1)
    {
        var accounts = v1.MapGroup("/payer-accounts");
        accounts.MapPost("/", OpenAsync)
            .RequireScope(Scope.CustomersWrite)
                .Named("createPayerAccount", "Give a customer one standing Lipa Number for all their bills at an entity")
            .Produces<PayerAccountReply>(201).Produces<PayerAccountReply>(200);
        accounts.MapGet("/", (Call call, Query<PayerAccountQuery> query, PayerFinder payers) =>
            payers.ListAsync(call.Realm, query.Value).Ok())
            .RequireScope(Scope.CustomersRead).Named("listPayerAccounts", "List payer accounts");
        accounts.MapGet("/{id}/", (Call call, Id<ObjectId> id, PayerFinder payers) => payers.GetAsync(call.Realm, id.Value).Ok())
            .RequireScope(Scope.CustomersRead).Named("getPayerAccount", "Get a payer account");
        accounts.MapGet("/{id}/statement/", (Call call, Id<ObjectId> id, PayerStatements statements) =>
            statements.ListAsync(call.Realm, id.Value).Ok())
            .RequireScope(Scope.CustomersRead)
                .Named("listPayerStatement", "List a payer account's bills, changes and payments, oldest first");

        v1.MapGet("/receivables/", (Call call, Query<ReceivablesQuery> query, Receivables receivables) =>
            receivables.GetAsync(call.Realm, query.Value).Ok())
            .RequireScope(Scope.LedgerRead).Named("getReceivables", "Get what an entity is still owed, by age and by group");
        v1.MapPost("/reminders/", RemindAsync)
            .RequireScope(Scope.TillAliasCreate).Named("createReminder", "Text those who owe, each phone at most once a day")
            .Produces<ReminderReply>(201).Produces<ReminderReply>(200);
        v1.MapGet("/reminders/{id}/", (Call call, Id<ObjectId> id, ReminderActions reminders) =>
            reminders.GetAsync(call.Realm, id.Value).Ok())
            .RequireScope(Scope.TillAliasCreate).Named("getReminder", "Get how far a reminder has got, and who it has not reached");
    }

    private static async Task<IResult> OpenAsync(Call call, Body<NewPayerAccount> body, PayerActions actions, PayerFinder payers)
    {
        if (!(await actions.OpenAsync(call.Caller, body.Value)).IsOk(out var opened, out var refusal)) return new Refused(refusal);
        var reply = new PayerAccountReply(await payers.ViewAsync(opened.Payer));
        return opened.IsNew ? new CreatedReply<PayerAccountReply>(reply) : new OkReply<PayerAccountReply>(reply);
    }

    private static async Task<IResult> RemindAsync(Call call, Body<NewReminder> body, ReminderActions reminders) =>
        body.Value.DryRun == true
        ? await reminders.CreateAsync(call.Caller, body.Value).Ok()
        : await reminders.CreateAsync(call.Caller, body.Value).Created();
}
