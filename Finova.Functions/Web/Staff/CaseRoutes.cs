using System.ComponentModel.DataAnnotations;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Microsoft.AspNetCore.Routing;

namespace Finova.Functions.Web.Staff;

/// <summary>The exception queue. The mode is in each path, so a switch in another tab cannot redirect an action.</summary>
internal static class CaseRoutes
{
    private const string Cases = "/staff/exceptions", Case = "/exceptions/{mode:regex(^(test|live)$)}/{id}";

    public static void Map(IEndpointRouteBuilder staff)
    {
        staff.MapScreen<CasesScreen>("/exceptions", Access.Staff);
        staff.MapForm<CasesScreen>($"{Case}/assign", Access.Staff, visit =>
            visit.SubmitAsync((Assignment form) =>
                visit.Get<CaseActions>().AssignAsync(ModeOf(visit), visit.Id<ObjectId>(), form.Alias, visit.User.Email))
                .Then(Cases, "The money is being booked to that Lipa Number."));
        staff.MapForm<CasesScreen>($"{Case}/refund", Access.Staff, visit =>
            visit.Get<CaseActions>().RefundAsync(ModeOf(visit), visit.Id<ObjectId>(), visit.User.Email)
                .Then(Cases, "The refund is on its way."));
        staff.MapForm<CasesScreen>($"{Case}/book", Access.Staff, visit =>
            visit.SubmitAsync((Count form) =>
                visit.Get<CaseActions>().BookApartAsync(ModeOf(visit), visit.Id<ObjectId>(), form.OnStatement, visit.User.Email))
                .Then(Cases, "The missing payment is being booked."));
        staff.MapForm<CasesScreen>($"{Case}/dismiss", Access.Staff, visit =>
            visit.SubmitAsync((Dismissal form) => visit.Get<CaseActions>()
                .DismissAsync(ModeOf(visit), visit.Id<ObjectId>(), form.Note, visit.User.Email)).Then(Cases, "The case is closed."));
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
