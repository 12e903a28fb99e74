using System.ComponentModel.DataAnnotations;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Operations;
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
        staff.MapAlone<StuckPayoutsScreen>("/payouts/hold", Access.ActingStaff, visit => visit.SubmitAsync(async (Holding form) =>
        {
            await visit.Get<PayoutHold>().BeginAsync(visit.User.Email.Value, form.Note);
            return (Result<Outcome>)new Outcome(Here, "Live payouts are held.");
        }));
        staff.MapAction<StuckPayoutsScreen>("/payouts/release", StaffRole.Finance, _ => StaffForms.Just(new ReleasePayouts()),
            _ => new(Here, "Live payouts are not held."));

        Act("retry", "It is being tried again.", (visit, caller, id) => id.Kind == Payout.RecipientKind
            ? visit.Get<RecipientActions>().RetryAsync(caller, id)
            : visit.Get<PayoutActions>().RetryAsync(caller, Payout.KindOf(id), id));
        Act("cancel", "It is canceled, and its money is back.", (visit, caller, id) =>
            visit.Get<PayoutActions>().CancelAsync(caller, Payout.KindOf(id), id), Dashboard.MoneyRoutes.CancelPayout(PayoutOfAsync));

        Decide("unfreeze", "It is no longer frozen.", (_, realm, id) => StaffForms.Just(new DecideFrozen(realm, id, WasPaid: false)));
        Decide("confirm-paid", "The book now shows that it was paid.", (_, realm, id) =>
            StaffForms.Just(new DecideFrozen(realm, id, WasPaid: true)));
        Decide("clear", "It is on its way.", (_, realm, id) => StaffForms.Just(new ClearRepeat(realm, id)));
        Decide("conclude", "The outcome is recorded.", (visit, realm, id) =>
            visit.ActionAsync((Conclusion form) => new ConcludePayout(realm, id, form.WasPaid, form.Note)));
        Decide("direct", "The refund is on its way.", (visit, realm, id) =>
            visit.ActionAsync((Wallet form) => new DirectRefund(realm, id, form.Msisdn)));

        void Act(string action, string notice, Func<Visit, Caller, ObjectId, Task<Result<Payout>>> act, Confirmation? confirm = null) =>
            staff.MapAlone<StuckPayoutsScreen>($"{One}/{action}", Access.With(StaffRole.Finance), async visit =>
                await act(visit, new Caller(await RealmOfAsync(visit), [], visit.Operation), visit.Id<ObjectId>()).Then(Here, notice),
                confirm);

        void Decide(string action, string notice, Func<Visit, Realm, ObjectId, Task<Result<StaffAction>>> read) =>
            staff.MapAction<StuckPayoutsScreen>($"{One}/{action}", StaffRole.Finance,
                async visit => await read(visit, await RealmOfAsync(visit), visit.Id<ObjectId>()), _ => new(Here, notice));
    }

    private static async Task<Payout> PayoutOfAsync(Visit visit)
    {
        var id = visit.Id<ObjectId>();
        return Visit.Take(await visit.Get<PayoutFinder>().FindAsync(await RealmOfAsync(visit), Payout.KindOf(id), id));
    }

    private static async Task<Realm> RealmOfAsync(Visit visit) =>
        new(await AccountRoutes.AccountOfAsync(visit), Modes.Named(visit.Route("mode")));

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
