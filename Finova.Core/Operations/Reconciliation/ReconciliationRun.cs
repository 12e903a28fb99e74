using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Operations;

/// <summary>In the order in which they are passed. An upload stays a draft until its columns and days are known.</summary>
public enum ReconciliationStage { Draft, Rows, Notifications, Pushes, Done }

/// <summary>One comparison of an aggregator's statement with what arrived here. Its rows and findings are in Blob storage.</summary>
/// <param name="FileId">A statement that is compared again keeps its file.</param>
public sealed record ReconciliationRun(
    Stamp Id, Mode Mode, Email By, Stamp FileId, string FileName, IReadOnlyList<string> Headings, StatementLayout Layout) : IListed
{
    public const string Prefix = "run:";

    public DateOnly? From { get; init; }
    public DateOnly? To { get; init; }
    public ReconciliationStage Stage { get; init; }
    public int RowCount { get; init; }

    /// <summary>How many steps are committed. The first ones are the statement's parts.</summary>
    public int Steps { get; init; }

    public ScanPosition Position { get; init; } = new();
    public IReadOnlyList<FindingTally> Tallies { get; init; } = [];

    /// <summary>Why a draft could not start by itself, or why a run stopped before its end.</summary>
    public string? Problem { get; init; }

    public Stamp Stamp => Id;
    public bool IsRunning => Problem is null && Stage is not (ReconciliationStage.Draft or ReconciliationStage.Done);
    public DateTimeOffset Start => EastAfrica.StartOf(From!.Value);
    public DateTimeOffset End => EastAfrica.StartOf(To!.Value.AddDays(1));

    public static Partition PartitionOf(Mode mode) => new(Table.Platform, $"reconciliations-{mode.Name()}");

    public static string KeyOf(Stamp id) => Prefix + id.Descending;

    public FindingTally TallyOf(FindingKind kind) => Tallies.FirstOrDefault(tally => tally.Kind == kind) ?? new(kind, 0, []);
}

/// <summary>How far the search through our own payments has come.</summary>
/// <param name="Batch">The last one read in the inbox.</param>
/// <param name="Accounts">Those whose pushes are being read.</param>
/// <param name="NextAccounts">The cursor of the accounts after those.</param>
public sealed record ScanPosition(Stamp? Batch = null, IReadOnlyList<AccountPosition>? Accounts = null, string? NextAccounts = null);

public sealed record AccountPosition(AccountId Account, string? Cursor);

/// <param name="Totals">One for each currency.</param>
public sealed record FindingTally(FindingKind Kind, int Count, IReadOnlyList<Money> Totals)
{
    public FindingTally With(IReadOnlyList<Finding> more) => new(Kind, Count + more.Count,
    [
        .. Totals.Concat(more.Select(finding => finding.Shown?.Money).OfType<Money>())
            .GroupBy(money => money.Currency, (_, amounts) => amounts.Aggregate((sum, next) => sum + next)),
    ]);
}
