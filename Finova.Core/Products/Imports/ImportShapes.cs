using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

public enum OnExisting { Keep, Update }

public sealed class ImportOptions : Request
{
    /// <summary>In a link, in place of a Lipa Number: the row is a bill of its own.</summary>
    public const string NewBill = "new";

    public required MerchantId AppId { get; init; }
    public required MerchantId EntityId { get; init; }

    [Description("Read the file and answer 200 with what an import would do. Nothing is created.")]
    public bool? DryRun { get; init; }

    [Description("Text each new bill, and each whose amount or phone changes, to its row's `phone`.")]
    public bool? SendSms { get; init; }

    [Description("Of that SMS. The default is `sw`.")]
    public Language? Language { get; init; }

    [Description("For dates like 01/02/2027, if no other in the file settles it.")]
    public DateOrder? DateOrder { get; init; }

    [MaxLength(40), Description("For a CSV file that is not Unicode. The default is `windows-1252`.")]
    public string? Encoding { get; init; }

    [Description("The heading of the names. Repeat it to join several columns.")]
    public string[]? NameColumn { get; init; }

    public string? MemoColumn { get; init; }

    [Description("The heading of the amounts. Repeat it to add several columns up.")]
    public string[]? AmountColumn { get; init; }

    public string? PhoneColumn { get; init; }

    [Description("The heading of the admission numbers.")]
    public string? IdColumn { get; init; }

    [MaxLength(500), Description("One memo for all rows.")]
    public string? Memo { get; init; }

    [Description("A sheet to use. Repeat it for several. The default is all that have the same columns.")]
    public string[]? Sheet { get; init; }

    [Description("Put the other columns, and the sheet's name, into each bill's `metadata`.")]
    public bool? KeepColumns { get; init; }

    [Description("Give each admission number a customer and a payer account.")]
    public bool? PayerAccounts { get; init; }

    [Description("Whether a changed row changes its bill. The default is `keep`.")]
    public OnExisting? OnExisting { get; init; }

    [Description("With `update`, makes a row a correction of its near miss: `7:80000019`, or `Class 2!7:80000019` in a workbook.")]
    public string[]? Link { get; init; }

    /// <summary>The dashboard's answer for every column, in place of the five fields above.</summary>
    internal ColumnChoices? Chosen { get; init; }

    public static string PlaceOf(ImportRow row) => row.Sheet is null ? $"{row.Row}" : $"{row.Sheet}!{row.Row}";

    internal Dictionary<string, string> Links() =>
        (Link ?? []).Where(link => link.Contains(':')).DistinctBy(link => link[..link.LastIndexOf(':')])
            .ToDictionary(link => link[..link.LastIndexOf(':')], link => link[(link.LastIndexOf(':') + 1)..]);

    internal ColumnChoices Choices() => Chosen ?? new(new (string Column, string?[]? Headings)[]
        {
            (ImportColumns.Name, NameColumn), (ImportColumns.Memo, [MemoColumn]), (ImportColumns.AmountName, AmountColumn),
            (ImportColumns.Phone, [PhoneColumn]), (ImportColumns.Admission, [IdColumn]),
        }.Where(one => one.Headings is [not null, ..]).ToDictionary(one => one.Column, one => one.Headings!.OfType<string>().ToArray()));

    protected internal override void Check(Problems problems)
    {
        if (Memo is not null && MemoColumn is not null) problems.Add(nameof(Memo), "cannot be given with memo_column");
        if (Link is not null && OnExisting != Products.OnExisting.Update) problems.Add(nameof(Link), "needs on_existing=update");
        if (Link?.Any(link => link?.Contains(':') != true) == true) problems.Add(nameof(Link), "must be a row, a colon and a Lipa Number");
    }
}

public sealed class ImportQuery : PageQuery
{
    public MerchantId? EntityId { get; init; }
}

/// <param name="ExistingCount">Rows whose Lipa Number an earlier request had issued, and which changed nothing.</param>
/// <param name="ErrorCount">Bad rows. <paramref name="Errors"/> lists up to 1,000 of their errors.</param>
/// <param name="SkippedRows">The first 100, as of <paramref name="Warnings"/>. A dry run gives 1,000.</param>
public sealed record ImportView(
    ObjectId Id, ImportStatus Status, MerchantId AppId, MerchantId EntityId, int RowCount, int IssuedCount, int ExistingCount,
    int UpdatedCount, int ErrorCount, string Total, Currency Currency, IReadOnlyList<RowError> Errors, string? Error, bool SendSms,
    int SmsFailedCount, IReadOnlyList<ColumnUse> Columns, IReadOnlyList<SheetUse> Sheets, IReadOnlyList<RowError> SkippedRows,
    IReadOnlyList<RowError> Warnings, bool Livemode, DateTimeOffset CreatedAt)
{
    public static ImportView Of(Import import) => new(
        import.Id, import.Status, import.AppId, import.EntityId, import.RowCount, import.Issued, import.Existing, import.Updated,
        import.ErrorCount, import.Total.Text, import.Total.Currency, import.Errors, import.Error, import.Texts is not null,
        import.TextsFailed, import.Reading?.Columns ?? [], import.Reading?.Sheets ?? [], import.Reading?.Skipped ?? [],
        import.Reading?.Warnings ?? [], import.Realm.IsLive, import.Stamp.At);

    public static ImportReply ReplyOf(Import import) => new(Of(import));
}

public sealed record ImportReply(ImportView Import);

public enum RowAction { New, Changed, Unchanged }

/// <param name="Alias">Of the bill that it matched.</param>
public sealed record ImportRowView(
    int Row, string Name, string Memo, string MerchantAmount, PhoneNumber? Phone, string? ExternalId, DateTimeOffset? ExpiresAt,
    string? Sheet, DateOnly? DueOn, RowAction Action, LipaNumber? Alias, IReadOnlyList<string> Changes, NearMiss? NearMiss)
{
    public static RowAction ActionOf(ImportLine line) =>
        line.BillId is null ? RowAction.New : line.Changes is null ? RowAction.Unchanged : RowAction.Changed;

    public static ImportRowView Of(ImportLine line) => new(
        line.Row, line.Good!.Name, line.Good.Memo, line.Good.MerchantAmount.Text, line.Good.Phone, line.Good.ExternalId,
        line.Good.ExpiresAt,
        line.Good.Sheet, line.Good.DueOn, ActionOf(line), line.Alias, line.Changes ?? [], line.NearMiss);
}

/// <param name="Total">Of the good rows.</param>
/// <param name="Rows">The first 100 good ones.</param>
/// <param name="Warnings">What to check. These rows will be imported all the same.</param>
/// <param name="IssuedCount">What an import would now count, as are the next two.</param>
public sealed record ImportPreview(
    int RowCount, int ErrorCount, string Total, Currency Currency, IReadOnlyList<ImportRowView> Rows, IReadOnlyList<RowError> Errors,
    IReadOnlyList<RowError> Warnings, int IssuedCount, int UpdatedCount, int ExistingCount, IReadOnlyList<ColumnUse> Columns,
    IReadOnlyList<SheetUse> Sheets, IReadOnlyList<RowError> SkippedRows)
{
    public static ImportPreview Of(ImportFile file, Currency currency) => new(
        file.Lines.Count, file.Lines.Count - file.Good.Count(), ImportFile.Sum(file.Good, currency).Text, currency,
        [.. file.Good.Take(100).Select(ImportRowView.Of)], [.. file.Errors.Take(Import.MaxErrorsShown)],
        [.. file.Warnings.Take(Import.MaxErrorsShown)], file.With(RowAction.New).Count(), file.With(RowAction.Changed).Count(),
        file.With(RowAction.Unchanged).Count(), file.Sheet.Uses(), file.Sheet.Sheets, [.. file.Skipped.Take(Import.MaxErrorsShown)]);
}

public sealed record ImportPreviewReply(ImportPreview Import);
