using Finova.Core.Foundation;

namespace Finova.Core.Products;

/// <summary>A row that can become a bill.</summary>
/// <param name="Key">What makes it the same row when it is sent again: its external id, or else a hash of what it says.</param>
public sealed record ImportRow(
    int Row, string Name, string Memo, Money MerchantAmount, PhoneNumber? Phone, string? ExternalId, DateTimeOffset? ExpiresAt, string Key)
{
    public string? Sheet { get; init; }
    public string? Admission { get; init; }
    public DateOnly? DueOn { get; init; }

    /// <summary>Its amount stands under a heading such as Balance, and so may be what is left of a bill and not its price.</summary>
    public bool IsBalance { get; init; }
    public Metadata? Metadata { get; init; }

    public RowError Note(string? column, string reason) => new(Row, column, reason) { Name = Name, Sheet = Sheet };
}

/// <summary>A file of bills, as it was read. Each of its rows is good, is skipped, or has an error.</summary>
/// <param name="Question">What a person must settle first. No row is read until then.</param>
public sealed record ImportFile(Sheet Sheet, Refusal? Question)
{
    /// <summary>In the file's order.</summary>
    public List<ImportLine> Lines { get; } = [];

    public List<RowError> Skipped { get; } = [];
    public List<RowError> Warnings { get; } = [];

    /// <summary>Rows whose amount is zero. They get no bill, but may have one from before.</summary>
    public List<ImportRow> PaidUp { get; } = [];

    public IEnumerable<ImportLine> Good => Lines.Where(line => line.Outcome != RowOutcome.Error);
    public IEnumerable<RowError> Errors => Lines.SelectMany(line => line.Errors);

    /// <summary>Differs if any row would now be treated otherwise.</summary>
    public string Fingerprint => Base32.Hash(string.Join('\n', Good.Select(line =>
        $"{line.Row} {line.Good!.MerchantAmount} {line.Good.Memo} {line.Alias} {string.Concat(line.Changes ?? [])}")));

    public static Money Sum(IEnumerable<ImportLine> lines, Currency currency) =>
        Money.Sum(lines.Select(line => line.Good!.MerchantAmount), currency);

    public IEnumerable<ImportLine> With(RowAction action) => Good.Where(line => ImportRowView.ActionOf(line) == action);

    public static Result<ImportFile> Read(byte[] file, ImportOptions options, Currency currency, DateTimeOffset now)
    {
        var choices = options.Choices();
        List<Column> wanted =
        [
            .. ImportColumns.All.Select(column => new Column(
                column.Name, column.IsRequired && !(column.Name == ImportColumns.Memo && options.Memo is not null),
                [.. column.Headings, .. choices.Headings.GetValueOrDefault(column.Name, [])])),
        ];
        if (!SheetReader.Read(file, wanted, options.Sheet, options.Encoding).IsOk(out var found, out var refusal)) return refusal;
        var (sheet, question) = ImportColumns.Place(found, choices, hasMemo: options.Memo is not null);
        if (question is null && sheet.Rows.Count == 0) return SheetReader.Unreadable("The file has a header, and no rows under it.");
        if (options.PayerAccounts == true && !sheet.Places.ContainsKey(ImportColumns.Admission))
            question ??= Refusal.Invalid("missing_columns", "One number for each pupil needs a column of admission numbers. Choose it.");
        var read = new ImportFile(sheet, sheet.Question ?? question ?? MoneyColumns.WhyNotIn(sheet, currency));
        if (read.Question is not null) return read;

        var totals = new TotalRows(sheet, ImportColumns.Name, ImportColumns.AmountName);
        if (totals.Rows.Count > SheetReader.MaxRows) return SheetReader.TooManyRows;
        read.Skipped.AddRange(totals.Skipped);
        read.Warnings.AddRange(totals.Doubts);
        new ImportRowReader(read, options, currency, now).ReadAll(totals.Rows);
        return read;
    }
}
