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
    public int Updated { get; init; }
    public int ErrorCount { get; init; }
    public int TextsFailed { get; init; }
    public IReadOnlyList<RowError> Errors { get; init; } = [];

    public bool UpdatesBills { get; init; }
    public bool OpensPayerAccounts { get; init; }

    /// <summary>Who began it, for the history of the bills that it changes.</summary>
    public string? By { get; init; }

    /// <summary>Null in an import of release 0.1.</summary>
    public ImportReading? Reading { get; init; }

    /// <summary>Why it stopped before its end.</summary>
    public string? Error { get; init; }

    public Stamp Stamp => Id.Stamp;
    public BookId Book => Id.BookIn(Realm);
    public ImportStatus Status =>
        Error is not null ? ImportStatus.Failed : PartsDone == Parts ? ImportStatus.Completed : ImportStatus.Processing;

    /// <summary>As many errors as its row has room for.</summary>
    public static List<RowError> Shown(IEnumerable<RowError> errors)
    {
        var room = 150_000;
        return [.. errors.Take(MaxErrorsShown).TakeWhile(error => (room -= Stored.Json(error).Length) > 0)];
    }
}

/// <summary>How a file was read, cut short enough to be stored with its import.</summary>
public sealed record ImportReading(
    IReadOnlyList<ColumnUse> Columns, IReadOnlyList<SheetUse> Sheets, IReadOnlyList<RowError> Skipped, IReadOnlyList<RowError> Warnings)
{
    private const int MaxKept = 100;

    public static ImportReading Of(ImportFile file) => new(
        [.. file.Sheet.Uses().Take(MaxKept).Select(use => use with { Samples = [] })], [.. file.Sheet.Sheets.Take(MaxKept)],
        [.. file.Skipped.Take(MaxKept)], [.. file.Warnings.Take(MaxKept).Select(note => note with { Reason = note.Reason.AtMost(300) })]);
}

public enum RowOutcome { Issued, Existing, Error, Waiting, Updated }

/// <summary>A bill that a new row may be a correction of.</summary>
public sealed record NearMiss(LipaNumber Alias, string Name, string Memo, string MerchantAmount);

/// <summary>One row of the file, what is to become of it, and then what has.</summary>
/// <param name="Good">Null for a row that could not be read.</param>
public sealed record ImportLine(int Row, ImportRow? Good, RowOutcome Outcome, IReadOnlyList<RowError> Errors)
{
    public LipaNumber? Alias { get; init; }
    public Money? ExpectedTotal { get; init; }

    /// <summary>The bill that it matched.</summary>
    public ObjectId? BillId { get; init; }

    /// <summary>That bill's amount when it was matched.</summary>
    public Money? Was { get; init; }

    /// <summary>What it changes of that bill, in sentences.</summary>
    public IReadOnlyList<string>? Changes { get; init; }

    public NearMiss? NearMiss { get; init; }
    public ObjectId? CustomerId { get; init; }
    public LipaNumber? StandingAlias { get; init; }

    public static string KeyTakenBy(Bill bill) => bill.Number.Value == "" ? "external_id is in use elsewhere in the account."
        : $"external_id already belongs to Lipa Number {bill.Number}, for {bill.MerchantAmount.Written} to {bill.EntityId} with the memo "
            + $"{bill.Memo}. A new bill needs a new external_id. To correct the old one, import with on_existing=update.";

    public ImportLine Refused(string? column, string reason) =>
        this with { Outcome = RowOutcome.Error, Errors = [Good!.Note(column, reason)], Alias = null, Changes = null };
}
