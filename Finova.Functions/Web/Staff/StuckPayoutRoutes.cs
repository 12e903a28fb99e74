using System.ComponentModel.DataAnnotations;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Products;
using Microsoft.AspNetCore.Routing;

namespace Finova.Functions.Web.Staff;

/// <summary>The mode is in each path, so a switch in another tab cannot redirect an action.</summary>
internal static class StuckPayoutRoutes
{
    private const string Here = "/staff/payouts", One = "/payouts/{mode:regex(^(test|live)$)}/{account:regex(^[0-9a-z]+$)}/{id}";

    public static void Map(IEndpointRouteBuilder staff)
    {
        staff.MapScreen<StuckPayoutsScreen>("/payouts", Access.Staff);
        staff.MapForm<StuckPayoutsScreen>("/payouts/hold", Access.Staff, visit => visit.SubmitAsync(async (Holding form) =>
        {
            await visit.Get<PayoutHold>().BeginAsync(visit.User.Email.Value, form.Note);
            return (Result<Outcome>)new Outcome(Here, "Live payouts are held.");
        }));
        staff.MapForm<StuckPayoutsScreen>("/payouts/release", Access.Staff, async visit =>
        {
            await visit.Get<PayoutHold>().EndAsync();
            return new Outcome(Here, "Live payouts are released. Each goes within about half an hour.");
        });
        Act("retry", "It is being tried again.", (visit, caller, id) => id.Kind == Payout.RecipientKind
            ? visit.Get<RecipientActions>().RetryAsync(caller, id)
            : visit.Get<PayoutActions>().RetryAsync(caller, Payout.KindOf(id), id));
        Act("cancel", "It is canceled, and its money is back.", (visit, caller, id) =>
            visit.Get<PayoutActions>().CancelAsync(caller, Payout.KindOf(id), id));
        Act("unfreeze", "It is no longer frozen.", (visit, caller, id) => visit.Get<StaffPayoutActions>().UnfreezeAsync(caller.Realm, id));
        Act("confirm-paid", "The book now shows that it was paid.", (visit, caller, id) =>
            visit.Get<StaffPayoutActions>().ConfirmPaidAsync(caller.Realm, id));
        Act("conclude", "The outcome is recorded.", (visit, caller, id) => visit.SubmitAsync((Conclusion form) =>
            visit.Get<StaffPayoutActions>().ConcludeAsync(caller.Realm, id, form.WasPaid, form.Note)));
        Act("direct", "The refund is on its way.", (visit, caller, id) =>
            visit.SubmitAsync((Wallet form) => visit.Get<StaffPayoutActions>().DirectAsync(caller.Realm, id, form.Msisdn)));

        void Act(string action, string notice, Func<Visit, Caller, ObjectId, Task<Result<Payout>>> act) =>
            staff.MapForm<StuckPayoutsScreen>($"{One}/{action}", Access.Staff, async visit =>
            {
                var realm = new Realm(await StaffRoutes.AccountOfAsync(visit), Modes.Named(visit.Route("mode")));
                return await act(visit, new Caller(realm, [], visit.Operation), visit.Id<ObjectId>()).Then(Here, notice);
            });
    }

    private sealed class Holding : Request
    {
        [MaxLength(300)] public required string Note { get; init; }
    }

    private sealed class Conclusion : Request
    {
        public required bool WasPaid { get; init; }
        [MaxLength(300)] public required string Note { get; init; }
    }

    private sealed class Wallet : Request
    {
        public required PhoneNumber Msisdn { get; init; }
    }
}
