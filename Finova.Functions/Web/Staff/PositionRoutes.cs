using System.ComponentModel.DataAnnotations;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Operations;
using Finova.Functions.Api;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Finova.Functions.Web.Staff;

/// <summary>The operator's own money, the books behind it, and support's search.</summary>
internal static class PositionRoutes
{
    private const string Home = "/staff/position", InMode = "/position/{mode:regex(^(test|live)$)}";

    public static void Map(IEndpointRouteBuilder staff)
    {
        var finance = Access.With(StaffRole.Finance);
        staff.MapScreen<SupportSearchScreen>("/search", Access.Staff);
        staff.MapScreen<PositionScreen>("/position", Access.Staff);
        staff.MapScreen<BookScreen>("/position/books/{id}", Access.Staff);
        staff.MapVisit(HttpMethods.Get, "/position/books/{id}/journal", Access.Staff, async visit =>
        {
            var book = visit.Id<BookId>();
            var ledger = await visit.Get<LedgerReports>().ExportAsync(book, book.Key, Currency.Tzs, from: null, to: null);
            await Downloads.Ledger(ledger, ExportFormat.Hledger).ExecuteAsync(visit.Http);
        });
        staff.MapVisit(HttpMethods.Get, "/position/volumes", Access.Staff, visit =>
            StatementDownloads.Volumes(visit.Get<MonthlyVolumes>(), visit.Mode, DayOf(visit), visit.Query<FormatQuery>().Format)
                .ExecuteAsync(visit.Http));
        staff.MapAlone<PositionScreen>($"{InMode}/count", finance, visit =>
            visit.SubmitAsync((NewCashCount form) => visit.Get<CashCounts>().EnterAsync(ModeOf(visit), form, visit.Operation))
                .Then(count => new Outcome(PathOf(count.Day), count.Difference.IsZero ? "The accounts agree with the books." : null)));
        staff.MapAlone<PositionScreen>($"{InMode}/explain", finance, visit =>
            visit.SubmitAsync((CashExplanation form) => visit.Get<CashCounts>().ExplainAsync(ModeOf(visit), form, visit.Operation))
                .Then(count => new Outcome(PathOf(count.Day),
                    $"The difference of {count.Difference.Written} is explained: {count.Explanation!.Note}")));
        staff.MapAction<PositionScreen>($"{InMode}/costs", StaffRole.Finance,
            visit => visit.ActionAsync((Cost form) => new RecordProviderCost(ModeOf(visit), form.Amount, form.Currency, form.Description)),
            _ => new(Home, "The cost is recorded."));
        staff.MapAction<PositionScreen>($"{InMode}/costs/reverse", StaffRole.Finance,
            visit => visit.ActionAsync((Reversal form) => new ReverseProviderCost(ModeOf(visit), form.Sequence)), _ =>
                new(Home, "The cost is reversed."));
        staff.MapAction<PositionScreen>($"{InMode}/withdraw", StaffRole.Finance,
            visit => visit.ActionAsync((Withdrawal form) => new WithdrawFees(ModeOf(visit), form.Amount, form.Currency)),
            _ => new(Home, "The fees are on their way."));
    }

    public static string PathOf(DateOnly day) => FormattableString.Invariant($"{Home}?day={day:O}");

    public static DateOnly DayOf(Visit visit) => visit.Query<DayQuery>().Day ?? EastAfrica.DayOf(visit.Get<Clock>().Now);

    /// <summary>The mode is in each form's path, so a switch in another tab cannot redirect it.</summary>
    private static Mode ModeOf(Visit visit) => visit.Mode = Modes.Named(visit.Route("mode"));

    private sealed class DayQuery : Request
    {
        public DateOnly? Day { get; init; }
    }

    private sealed class Cost : Request
    {
        public required Amount Amount { get; init; }
        public required Currency Currency { get; init; }
        [MaxLength(300)] public required string Description { get; init; }
    }

    private sealed class Reversal : Request
    {
        public required int Sequence { get; init; }
    }

    private sealed class Withdrawal : Request
    {
        public required Amount Amount { get; init; }
        public required Currency Currency { get; init; }
    }
}
