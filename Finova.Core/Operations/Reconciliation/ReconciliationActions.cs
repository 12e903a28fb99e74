using Finova.Core.Foundation;
using Finova.Core.Products;

namespace Finova.Core.Operations;

/// <summary>Takes an aggregator's statement: reads it whole, stores its rows, and leaves the matching to a job.</summary>
[Service]
public sealed class ReconciliationActions(IStore store, Writer writer, Lists lists, ReconciliationParts parts, Stamps stamps)
{
    private const int MaxHeadings = 100, MaxNameLength = 200;

    /// <summary>Gives a draft if staff must first say more about the file.</summary>
    public async Task<Result<ReconciliationRun>> UploadAsync(Mode mode, Email by, string name, byte[] file, StatementDays days)
    {
        if (!StatementLayout.Read(file, ColumnChoices.None, null).IsOk(out var sheet, out var refusal)) return refusal;
        var isMoneyOut = days.IsMoneyOut == true;
        if (sheet.Headings.Count < (isMoneyOut ? 2 : 3))
            return SheetReader.Unreadable("A statement needs columns for the transid, the Lipa Number and the amount.");
        var known = await store.ReadAsync<StatementLayout>(ReconciliationRun.PartitionOf(mode), StatementLayout.KeyOf(sheet, isMoneyOut));
        var id = stamps.Next();
        var draft = new ReconciliationRun(
            id, mode, by, id, name.AtMost(MaxNameLength), [.. sheet.Headings.Take(MaxHeadings)],
            known ?? StatementLayout.Guess(sheet, isMoneyOut))
        { From = days.From, To = days.To };
        await parts.WriteFileAsync(draft, file);
        if (known is { IsConfirmed: true })
        {
            if ((await StartAsync(draft, file, remembers: false)).IsOk(out var run, out refusal)) return run;
            if (refusal.Kind == RefusalKind.TooLarge) return refusal;
            draft = draft with { Problem = refusal.Fields?.Select(one => $"{Label(one.Key)} {one.Value}.").First() ?? refusal.Message };
        }
        await writer.ChangeAsync(ReconciliationRun.PartitionOf(mode), transaction =>
        {
            transaction.Put(ReconciliationRun.KeyOf(id), draft);
            return Task.CompletedTask;
        });
        return draft;

        static string Label(string field) => field switch { "from" => "The first day", "to" => "The last day", _ => "The date order" };
    }

    /// <summary>Starts a new reconciliation of an uploaded file, and remembers the columns for files with its header.</summary>
    public async Task<Result<ReconciliationRun>> MapAsync(ReconciliationRun earlier, Email by, ColumnChoices columns, StatementFacts facts)
    {
        if (await parts.ReadFileAsync(earlier) is not { } file) return ReconciliationParts.Gone;
        if (!StatementLayout.Read(file, columns, facts.Sheet).IsOk(out var sheet, out var refusal)) return refusal;
        var layout = StatementLayout.Of(sheet) with
        {
            DateOrder = facts.DateOrder,
            Sheets = facts.Sheet,
            IsConfirmed = true,
            IsMoneyOut = earlier.Layout.IsMoneyOut,
        };
        if (layout.Lacking() is { } lacking) return Refusal.Invalid("missing_columns", $"Choose a column for {lacking.Label}.");
        var draft = new ReconciliationRun(stamps.Next(), earlier.Mode, by, earlier.FileId, earlier.FileName, earlier.Headings, layout);
        return await StartAsync(draft with { From = facts.From, To = facts.To }, file, remembers: true);
    }

    /// <summary>The file's table, with the columns that the run has or guessed.</summary>
    public async Task<Result<Sheet>> SheetOfAsync(ReconciliationRun run) =>
        await parts.ReadFileAsync(run) is not { } file ? ReconciliationParts.Gone
        : run.Layout.Read(file) is { Refusal: null } placed ? placed
        : StatementLayout.Read(file, ColumnChoices.None, null);

    public async Task<Result<ReconciliationRun>> FindAsync(Mode mode, Stamp id) =>
        await store.ReadAsync<ReconciliationRun>(ReconciliationRun.PartitionOf(mode), ReconciliationRun.KeyOf(id)) is { } run
            ? run
            : Refusal.NotFound("reconciliation");

    public Task<Page<ReconciliationRun>> ListAsync(Mode mode, PageQuery query) => lists.PageAsync<ReconciliationRun>(
        ReconciliationRun.PartitionOf(mode), ReconciliationRun.Prefix, query, run => run.Stage != ReconciliationStage.Draft);

    private async Task<Result<ReconciliationRun>> StartAsync(ReconciliationRun draft, byte[] file, bool remembers)
    {
        if (!draft.Layout.Read(file).IsOk(out var sheet, out var refusal)
            || !new AggregatorFile(sheet, draft.Layout.DateOrder, draft.Layout.IsMoneyOut).Read().IsOk(out var rows, out refusal))
        {
            return refusal;
        }
        var days = rows.ConvertAll(row => row.Date?.Day);
        if ((draft.From ?? days.Min() ?? draft.To) is not { } from)
            return Refusal.BadField("from", "is required, since the file has no dates");
        var to = draft.To ?? days.Max() ?? from;
        if (to < from) return Refusal.BadField("to", "must not be before the first day");
        if (to.DayNumber - from.DayNumber >= StatementDays.Max)
            return Refusal.BadField("to", $"must be within {StatementDays.Max} days of the first");
        if (from.Year is < 2000 or > 2999) return Refusal.BadField("from", "must be in the years 2000 to 2999");

        // A statement with no rows still says that nothing was paid on its days.
        var stage = rows.Count > 0 ? ReconciliationStage.Rows : ReconciliationStage.Notifications;
        var run = draft with { From = from, To = to, RowCount = rows.Count, Stage = stage };
        await parts.WriteRowsAsync(run, rows);
        await writer.ChangeAsync(ReconciliationRun.PartitionOf(run.Mode), transaction =>
        {
            if (remembers) transaction.Put(StatementLayout.KeyOf(sheet, run.Layout.IsMoneyOut), run.Layout with { Sheets = null });
            transaction.Add(ReconciliationRun.KeyOf(run.Id), run);
            transaction.Start(new ReconcileStatement(run.Id, Step: 0));
            return Task.CompletedTask;
        });
        return run;
    }
}
