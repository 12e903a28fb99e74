using System.ComponentModel.DataAnnotations;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Operations;
using Microsoft.AspNetCore.Routing;

namespace Finova.Functions.Web.Staff;

/// <summary>The exception queue. The mode is in each path, so a switch in another tab cannot redirect an action.</summary>
internal static class CaseRoutes
{
    private const string Cases = "/staff/exceptions", Case = "/exceptions/{mode:regex(^(test|live)$)}/{id}";

    public static void Map(IEndpointRouteBuilder staff)
    {
        staff.MapScreen<CasesScreen>("/exceptions", Access.Staff);
        Decide("assign", "The money is being booked to that Lipa Number.", (visit, mode, id) =>
            visit.ActionAsync((Assignment form) => new AssignCase(mode, id, form.Alias)));
        Decide("refund", "The refund is made.", (_, mode, id) => StaffForms.Just(new RefundCase(mode, id)));
        Decide("book", "The missing payment is being booked.", (visit, mode, id) =>
            visit.ActionAsync((Count form) => new BookCase(mode, id, form.OnStatement)));
        Decide("no-second-payment", "The money is reversed, and the case is closed.", (visit, mode, id) =>
            visit.ActionAsync((Dismissal form) => new ReverseCase(mode, id, form.Note)));
        staff.MapAlone<CasesScreen>($"{Case}/dismiss", Access.With(StaffRole.Finance), visit =>
            visit.SubmitAsync((Dismissal form) => visit.Get<CaseActions>()
                .DismissAsync(ModeOf(visit), visit.Id<ObjectId>(), form.Note, visit.Operation)).Then(Cases, "The case is closed."));

        void Decide(string action, string notice, Func<Visit, Mode, ObjectId, Task<Result<StaffAction>>> read) =>
            staff.MapAction<CasesScreen>(
            $"{Case}/{action}", StaffRole.Finance, visit => read(visit, ModeOf(visit), visit.Id<ObjectId>()), _ => new(Cases, notice));
    }

    private static Mode ModeOf(Visit visit) => Modes.Named(visit.Route("mode"));

    private sealed class Assignment : Request
    {
        public required LipaNumber Alias { get; init; }
    }

    private sealed class Count : Request
    {
        public required int OnStatement { get; init; }
    }

    private sealed class Dismissal : Request
    {
        [MaxLength(500)] public required string Note { get; init; }
    }
}
