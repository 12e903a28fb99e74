using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Operations;

/// <summary><see cref="Approved"/> lasts only until the action has run.</summary>
public enum ApprovalStatus { Waiting, Approved, Done, Declined, Void, Lapsed }

/// <summary>One member of staff's request, and what a second made of it.</summary>
/// <param name="Fingerprint">Of the plan that the first was shown.</param>
public sealed record Approval(
    Stamp Stamp, StaffAction Action, StaffRole Role, string Title, IReadOnlyList<string> Effects, string Fingerprint, Author AskedBy)
    : IListed
{
    public static readonly TimeSpan Lifetime = TimeSpan.FromHours(72);

    public ApprovalStatus Status { get; init; }

    public string? DecidedBy { get; init; }

    /// <summary>Why it is void.</summary>
    public string? Problem { get; init; }

    public DateTimeOffset LapsesAt => Stamp.At + Lifetime;

    public static string RowKeyOf(Stamp id) => $"approval:{id.Descending}";

    public ApprovalStatus StatusAt(DateTimeOffset now) =>
        Status == ApprovalStatus.Waiting && LapsesAt <= now ? ApprovalStatus.Lapsed : Status;
}

/// <summary>Carries out an action that was approved, in case the request that approved it died first.</summary>
[StoredAs("run_approval")]
public sealed record RunApproval(Stamp ApprovalId) : Job;
