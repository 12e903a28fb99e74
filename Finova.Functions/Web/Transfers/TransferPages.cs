using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Products;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using static Finova.Functions.Web.Dashboard.MoneyRoutes;

namespace Finova.Functions.Web.Transfers;

/// <summary>A transfer that has been typed and priced, and not sent.</summary>
public sealed record Proposal(NewTransfer Request, QuoteView Quote)
{
    public const string PriceField = "quoted_total";

    public string Price => QuoteView.Price(Quote);
}

/// <summary>The pages about transfers. A recipient's id leads to its transfer's page, opened at that recipient.</summary>
internal static class TransferPages
{
    public const string Home = "/dashboard/transfers";
    private static readonly Access Sending = Access.With(Scope.TransfersWrite);

    private static readonly Confirmation LiveCode =
        Confirmation.ByCode("You are sending live money by transfer.", visit => Task.FromResult(visit.Mode == Mode.Live));

    public static void Map(IEndpointRouteBuilder dashboard)
    {
        dashboard.MapScreen<TransfersScreen>("/transfers", Access.With(Scope.TransfersRead));
        dashboard.MapScreen<NewTransferScreen>("/transfers/new", Sending);
        dashboard.MapVisit(HttpMethods.Post, "/transfers/new", Sending, ShowQuoteAsync);
        dashboard.MapForm<NewTransferScreen>("/transfers/send", Sending, visit => SubmitAsync(visit, form => SendAsync(visit, form)),
            confirm: LiveCode);
        dashboard.MapScreen<TransferScreen>("/transfers/{id}", Access.With(Scope.TransfersRead));
        dashboard.MapForm<TransferScreen>("/transfers/{id}/cancel", Sending, visit =>
            visit.Get<RecipientActions>().CancelAsync(visit.Caller, visit.Id<ObjectId>())
                .Then(Parent(visit), "All that had not left is canceled, and its money is going back."),
            confirm: new("Cancel this transfer?", "It cannot be started again.") { DescribeAsync = DescribeTransferAsync });

        ForRecipient(
            "retry", "It is being tried again.", (visit, actions, one) => actions.RetryAsync(visit.Caller, one.TransferId, one.Id));
        ForRecipient("cancel-recipient", "The recipient is canceled, and the money is going back.", (visit, actions, one) =>
            actions.CancelAsync(visit.Caller, one.TransferId, one.Id), CancelPayout(PayoutOfAsync));
        ForRecipient("correct", "The recipient is corrected, and is being tried again.", (visit, actions, one) =>
            visit.SubmitAsync(async (RecipientChanges form) =>
            {
                // An operation stands for one write, and here that is the retry. Making the same correction twice does no harm.
                var correcting = visit.Caller with { Operation = Operation.Once(visit.Get<Entropy>(), visit.Operation.By) };
                // What the person saw is checked against the correction. By the retry it has changed, by their own hand.
                (correcting.Operation.Precondition, visit.Operation.Precondition) = (visit.Operation.Precondition, null);
                return (await actions.CorrectAsync(correcting, one.TransferId, one.Id, form)).Refusal
                    ?? await actions.RetryAsync(visit.Caller, one.TransferId, one.Id);
            }), LiveCode);

        void ForRecipient(
            string action, string notice, Func<Visit, RecipientActions, Recipient, Task<Result<Payout>>> act,
            Confirmation? confirm = null) =>
            dashboard.MapForm<TransferScreen>($"/transfers/{{id}}/{action}", Sending, async visit =>
                await act(visit, visit.Get<RecipientActions>(), (await PayoutOfAsync(visit)).Recipient!).Then(Parent(visit), notice),
                confirm: confirm);
    }

    internal static async Task<Payout> PayoutOfAsync(Visit visit) =>
        Visit.Take(await visit.Get<PayoutFinder>().FindAsync(visit.Realm, PayoutKind.Transfer, visit.Id<ObjectId>()));

    private static async Task<string> DescribeTransferAsync(Visit visit)
    {
        var transfer = Visit.Take(await visit.Get<TransferFinder>().GetAsync(visit.Realm, visit.Id<ObjectId>())).Transfer;
        return $"The transfer of {Show.Amount(transfer.Amount, transfer.Currency)} to {Show.Count(transfer.RecipientCount, "recipient")} "
            + "stops. Money that has not left goes back.";
    }

    /// <summary>A quote stores nothing, so there is no page to lead to, and the post is answered with one.</summary>
    private static async Task ShowQuoteAsync(Visit visit)
    {
        var quoted = await visit.Get<FormPosts>().RunAsync(visit, _ => SubmitAsync(visit, async form =>
        {
            if (!(await visit.Get<QuoteActions>().QuoteAsync(visit.Realm, NewQuote.For(form))).IsOk(out var reply, out var refusal))
                return refusal;
            if (await visit.Get<TransferActions>().WhyNotAsync(visit.Realm, form) is { } unsendable) return unsendable;
            visit.Http.Features.Set(new Proposal(form, reply.Quote));
            return new Outcome(visit.Path);
        }), runsEveryTime: true, tooLarge: null);
        await visit.RenderAsync<NewTransferScreen>(quoted.Refusal);
    }

    private static Task<Result<Outcome>> SendAsync(Visit visit, NewTransfer form) =>
        visit.Get<TransferActions>().CreateAsync(visit.Caller, form, agreedPrice: visit.Typed[Proposal.PriceField].ToString())
            .Then(made => new Outcome(
                $"{Home}/{made.Transfer.Id}",
                made.Transfer.Funding == Funding.Balance ? "The transfer is on its way." : "The transfer is ready for the sender to pay."));

    private static async Task<Result<Outcome>> SubmitAsync(Visit visit, Func<NewTransfer, Task<Result<Outcome>>> act) =>
        (await visit.ChosenEntityAsync()).IsOk(out var entity, out var missing)
            ? await visit.SubmitAsync(act, ("app_id", entity.AppId))
            : missing;
}
