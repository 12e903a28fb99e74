using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

public enum ImportStatus { Processing, Completed, Failed }

/// <summary>One upload of bills. Its rows and their outcomes are in Blob storage, in parts that are issued in turn.</summary>
/// <param name="Total">Of the rows that could be read.</param>
/// <param name="Texts">The language in which each payer is sent their number, or null for no SMS.</param>
public sealed record Import(
    ObjectId Id, Realm Realm, MerchantId AppId, MerchantId EntityId, int RowCount, Money Total, int Parts, Language? Texts)
    : IListed
{
    public const string Kind = "imp";

    /// <summary>The result file has them all.</summary>
    public const int MaxErrorsShown = 1000;

    public int PartsDone { get; init; }
    public int Issued { get; init; }
    public int Existing { get; init; }
    public int ErrorCount { get; init; }
    public int TextsFailed { get; init; }
    public IReadOnlyList<RowError> Errors { get; init; } = [];

    /// <summary>Why it stopped before its end.</summary>
    public string? Error { get; init; }

    public Stamp Stamp => Id.Stamp;
    public BookId Book => Id.BookIn(Realm);
    public ImportStatus Status =>
        Error is not null ? ImportStatus.Failed : PartsDone == Parts ? ImportStatus.Completed : ImportStatus.Processing;
}

public enum RowOutcome { Issued, Existing, Error, Waiting }

/// <summary>One row of the file, and what has become of it.</summary>
/// <param name="Good">Null for a row that could not be read.</param>
public sealed record ImportLine(int Row, ImportRow? Good, RowOutcome Outcome, IReadOnlyList<RowError> Errors)
{
    public LipaNumber? Alias { get; init; }
    public Money? ExpectedTotal { get; init; }
}

public sealed class ImportOptions : Request
{
    public required MerchantId AppId { get; init; }
    public required MerchantId EntityId { get; init; }

    [Description("Read the file and answer 200 with what it says. Nothing is created.")]
    public bool? DryRun { get; init; }

    [Description("Text each new number to its row's `phone`.")]
    public bool? SendSms { get; init; }

    [Description("Of that SMS. The default is `sw`.")]
    public Language? Language { get; init; }

    [Description("For dates like 01/02/2027, if no other in the file settles it.")]
    public DateOrder? DateOrder { get; init; }

    [MaxLength(40), Description("For a CSV file that is not Unicode. The default is `windows-1252`.")]
    public string? Encoding { get; init; }
}

public sealed class ImportQuery : PageQuery
{
    public MerchantId? EntityId { get; init; }
}

/// <param name="ExistingCount">Rows whose Lipa Number an earlier request had issued.</param>
/// <param name="ErrorCount">Bad rows. <paramref name="Errors"/> lists up to 1,000 of their errors.</param>
public sealed record ImportView(
    ObjectId Id, ImportStatus Status, MerchantId AppId, MerchantId EntityId, int RowCount, int IssuedCount, int ExistingCount,
    int ErrorCount,
    string Total, Currency Currency, IReadOnlyList<RowError> Errors, string? Error, bool SendSms, int SmsFailedCount, bool Livemode,
    DateTimeOffset CreatedAt)
{
    public static ImportView Of(Import import) => new(
        import.Id, import.Status, import.AppId, import.EntityId, import.RowCount, import.Issued, import.Existing, import.ErrorCount,
        import.Total.Text, import.Total.Currency, import.Errors, import.Error, import.Texts is not null, import.TextsFailed,
        import.Realm.IsLive, import.Stamp.At);

    public static ImportReply ReplyOf(Import import) => new(Of(import));
}

public sealed record ImportReply(ImportView Import);

public sealed record ImportRowView(
    int Row, string Name, string Memo, string MerchantAmount, PhoneNumber? Phone, string? ExternalId, DateTimeOffset? ExpiresAt);

/// <param name="Rows">The first 100 good ones.</param>
/// <param name="Warnings">Good rows that may bill someone twice. They will be issued.</param>
public sealed record ImportPreview(
    int RowCount, int ErrorCount, string Total, Currency Currency, IReadOnlyList<ImportRowView> Rows, IReadOnlyList<RowError> Errors,
    IReadOnlyList<RowError> Warnings)
{
    public static ImportPreview Of(ImportFile file, IEnumerable<RowError> warnings) => new(
        file.RowCount, file.RowCount - file.Rows.Count, file.Total.Text, file.Total.Currency,
        [.. file.Rows.Take(100).Select(row =>
            new ImportRowView(row.Row, row.Name, row.Memo, row.MerchantAmount.Text, row.Phone, row.ExternalId, row.ExpiresAt))],
        [.. file.Errors.Take(Import.MaxErrorsShown)], [.. warnings.Take(Import.MaxErrorsShown)]);
}

public sealed record ImportPreviewReply(ImportPreview Import);
