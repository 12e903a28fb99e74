using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Operations;
using Finova.Functions.Http;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Finova.Functions.Web.Dashboard;

/// <summary>The pages about money coming in and going out. Each form calls the use case that the API does.</summary>
internal static class MoneyRoutes
{
    public static void Map(IEndpointRouteBuilder dashboard)
    {
        dashboard.MapScreen<OverviewScreen>("/", Access.Merchant);
        dashboard.MapScreen<SearchScreen>("/search", Access.Merchant);
        MapBills(dashboard);
        MapPayments(dashboard);
        MapSettlements(dashboard);
        DownloadRoutes.Map(dashboard);
    }

    private static void MapBills(IEndpointRouteBuilder dashboard)
    {
        var issuing = Access.With(Scope.TillAliasCreate);
        dashboard.MapScreen<BillsScreen>("/lipa-numbers", Access.Merchant);
        dashboard.MapScreen<NewBillScreen>("/lipa-numbers/new", issuing);
        dashboard.MapForm<NewBillScreen>("/lipa-numbers/new", issuing, IssueAsync);
        dashboard.MapScreen<BillScreen>("/lipa-numbers/{id}", Access.Merchant);
        dashboard.MapForm<BillScreen>("/lipa-numbers/{id}/pay", Access.With(Scope.PaymentsWrite), visit =>
            visit.SubmitAsync((NewTestPayment form) =>
                visit.Get<TestPaymentActions>().PayAsync(visit.Caller, form, Call.Of(visit.Http).RequestId),
                ("alias", visit.Id<LipaNumber>()))
                .Then(Parent(visit), "The test payment is booked."));
    }

    private static void MapPayments(IEndpointRouteBuilder dashboard)
    {
        var paying = Access.With(Scope.PaymentsWrite);
        dashboard.MapScreen<PaymentsScreen>("/payments", Access.Merchant);
        dashboard.MapScreen<PaymentScreen>("/payments/{id}", Access.Merchant);
        dashboard.MapForm<PaymentScreen>("/payments/{id}/accept-excess", paying, visit =>
            visit.Get<ExcessActions>().AcceptAsync(visit.Caller, visit.Id<ObjectId>())
                .Then(Parent(visit), "The excess is now available to settle."),
            confirm: new("Keep the excess?", "It can then be refunded, but no longer applied to a bill."));
        dashboard.MapForm<PaymentScreen>("/payments/{id}/refund", paying, visit =>
            visit.SubmitAsync(
                (NewRefund form) => visit.Get<RefundActions>().RefundAsync(visit.Caller, form), ("payment_id", visit.Id<ObjectId>()))
                .Then(Parent(visit), "The refund is made. The timeline shows how far it has got."),
            confirm: new("Refund the payer?", "A refund that has been sent cannot be called back."));
    }

    private static void MapSettlements(IEndpointRouteBuilder dashboard)
    {
        var settling = Access.With(Scope.SettlementsWrite);
        dashboard.MapScreen<StatementScreen>("/statements", Access.Merchant);
        dashboard.MapScreen<RefundsScreen>("/refunds", Access.Merchant);
        dashboard.MapScreen<SettlementsScreen>("/settlements", Access.Merchant);
        dashboard.MapScreen<PayoutScreen>("/settlements/{id}", Access.Merchant);
        dashboard.MapForm<PayoutScreen>("/settlements/{id}/retry", Access.With(Scope.PaymentsWrite), visit =>
            visit.Get<PayoutActions>().RetryAsync(visit.Caller, BatchOrRefund(visit), visit.Id<ObjectId>())
                .Then(Parent(visit), "It is being tried again."));
        dashboard.MapForm<PayoutScreen>("/settlements/{id}/cancel", Access.With(Scope.PaymentsWrite), visit =>
            visit.Get<PayoutActions>().CancelAsync(visit.Caller, BatchOrRefund(visit), visit.Id<ObjectId>())
                .Then(Parent(visit), "It is canceled, and its money is back."),
            confirm: CancelPayout(async visit =>
                Visit.Take(await visit.Get<PayoutFinder>().FindAsync(visit.Realm, BatchOrRefund(visit), visit.Id<ObjectId>()))));
        dashboard.MapForm<EntityScreen>("/entities/{id}/settle", settling, visit =>
            visit.Get<SettlementActions>().SettleNowAsync(visit.Caller, new NewSettlement { EntityId = visit.Id<MerchantId>() })
                .Then(cut => new Outcome($"/dashboard/settlements/{cut.Settlement.Id}", "The batch is cut, and is being paid out.")),
            confirm: new("Settle now?", "A payout that has been sent cannot be called back.") { DescribeAsync = DescribeSettlingAsync });
        dashboard.MapForm<EntityScreen>("/entities/{id}/chargeback", settling, visit =>
            visit.SubmitAsync(
                (NewChargeback form) =>
                    visit.Get<ChargebackActions>().RecordAsync(visit.Caller, form), ("entity_id", visit.Id<MerchantId>()))
                .Then(Parent(visit), "The chargeback is recorded."),
            confirm: new("Record this chargeback?",
                "Only Finova's staff can reverse it."));
        dashboard.MapScreen<LedgerScreen>("/entities/{id}/ledger", Access.Merchant);
    }

    internal static Confirmation CancelPayout(Func<Visit, Task<Payout>> findAsync) => new("Cancel this?", "It cannot be tried again.")
    {
        DescribeAsync = async visit =>
        {
            var payout = await findAsync(visit);
            return $"{Show.Amount(payout.Amount)} ({payout.Id}) is not sent, and goes back to where it came from.";
        },
    };

    private static async Task<string> DescribeSettlingAsync(Visit visit)
    {
        var entity = Visit.Take(await visit.Get<EntityActions>().FindAsync(visit.Realm, visit.Id<MerchantId>()));
        var book = new EntityBook(entity, await visit.Get<Journal>().BookAsync(BookId.Of(visit.Realm, entity.Id)));
        return $"{entity.Facts.Name} has {Show.Amount(book.Balance(LedgerAccount.Available))} available. "
            + $"That, less any reserve, goes to {Show.Where(entity.Facts.Destination)}.";
    }

    /// <summary>A transfer's recipient is not found by these forms, since a retry here would pass by the checks on its sender.</summary>
    private static PayoutKind BatchOrRefund(Visit visit)
    {
        if (visit.Id<ObjectId>().Kind == Payout.RefundKind) return PayoutKind.Refund;
        Visit.Require(visit.Can(Scope.SettlementsWrite), SiteGate.WrongRole);
        return PayoutKind.Settlement;
    }

    /// <summary>The page that an action's form is on.</summary>
    internal static string Parent(Visit visit) => new PathString(visit.Path[..visit.Path.LastIndexOf('/')]).ToUriComponent();

    private static async Task<Result<Outcome>> IssueAsync(Visit visit)
    {
        if (!(await visit.ChosenEntityAsync()).IsOk(out var entity, out var missing)) return missing;
        return await visit.SubmitAsync((NewTillAlias form) =>
            visit.Get<BillActions>().IssueAsync(visit.Caller, form), ("app_id", entity.AppId), ("currency", entity.PayoutCurrency))
            .Then(issued => new Outcome($"/dashboard/lipa-numbers/{issued.TillAlias.Alias}", "The Lipa Number is ready to be paid."));
    }
}
