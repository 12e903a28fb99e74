using System.Globalization;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Operations;
using Finova.Functions.Http;
using Finova.Functions.Web.Components;
using Microsoft.AspNetCore.Routing;

namespace Finova.Functions.Web.Staff;

/// <summary>Statements from the aggregator. The mode is in each one's path, so a switch in another tab cannot redirect a booking.</summary>
internal static class ReconciliationRoutes
{
    public const string Home = "/staff/reconciliation";

    public static void Map(IEndpointRouteBuilder staff)
    {
        const string Run = "/reconciliation/{mode:regex(^(test|live)$)}/{id}";
        staff.MapScreen<ReconciliationsScreen>("/reconciliation", Access.Staff);
        staff.MapAlone<ReconciliationsScreen>("/reconciliation", Access.With(StaffRole.Finance), visit =>
            visit.SubmitAsync((StatementDays days) => UploadAsync(visit, days)).Then(run => new Outcome(PathOf(run))),
            tooLarge: SheetReader.TooLarge);
        staff.MapScreen<ReconciliationScreen>(Run, Access.Staff);
        staff.MapScreen<StatementColumnsScreen>($"{Run}/columns", Access.Staff);
        staff.MapAlone<StatementColumnsScreen>($"{Run}/columns", Access.With(StaffRole.Finance), visit =>
            visit.SubmitAsync(async (StatementFacts facts) =>
                await visit.Get<ReconciliationActions>()
                    .MapAsync(await RunOfAsync(visit), visit.User.Email, ColumnChooser.Read(visit), facts))
                .Then(run => new Outcome(PathOf(run))));
        staff.MapAction<ReconciliationScreen>($"{Run}/book/{{row}}", StaffRole.Finance, async visit =>
        {
            var run = await RunOfAsync(visit);
            return new BookStatementRow(run.Mode, run.Id, PlaceOf(visit.Typed["place"]), Whole(visit.Route("row")));
        }, visit => new($"{Home}/{visit.Mode.Name()}/{visit.Id<Stamp>()}?outcome=missing_here&at={TextOf(PlaceOf(visit.Typed["at"]))}",
            $"Row {Whole(visit.Route("row"))} has been taken in. The list says where its money went."));
    }

    public static string PathOf(ReconciliationRun run) =>
        $"{Home}/{run.Mode.Name()}/{run.Id}{(run.Stage == ReconciliationStage.Draft ? "/columns" : "")}";

    public static string PathOf(ReconciliationRun run, FindingKind kind, FindingPlace? from = null) =>
        $"{PathOf(run)}?outcome={kind.Name()}{(from is null ? "" : $"&at={TextOf(from)}")}";

    public static string TextOf(FindingPlace place) => FormattableString.Invariant($"{place.Step}-{place.Index}");

    public static FindingPlace PlaceOf(string? text) =>
        text?.Split('-') is [var step, var index] ? new(Whole(step), Whole(index)) : new(0, 0);

    public static string DaysOf(ReconciliationRun run) =>
        run.From == run.To ? Show.Day(run.From!.Value) : $"{Show.Day(run.From!.Value)} to {Show.Day(run.To!.Value)}";

    /// <summary>The page then shows the statement's mode, whichever the switch was in.</summary>
    public static async Task<ReconciliationRun> RunOfAsync(Visit visit)
    {
        visit.Mode = Modes.Named(visit.Route("mode"));
        SiteGate.NoteActor(visit);
        return Visit.Take(await visit.Get<ReconciliationActions>().FindAsync(visit.Mode, visit.Id<Stamp>()));
    }

    private static int Whole(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : 0;

    private static async Task<Result<ReconciliationRun>> UploadAsync(Visit visit, StatementDays days)
    {
        if (await visit.UploadedAsync() is not (not "" and var name, var content)) return Refusal.BadField("file", "is required");
        return await visit.Get<ReconciliationActions>().UploadAsync(visit.Mode, visit.User.Email, name, content, days);
    }
}
