using System.ComponentModel;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

public sealed class NewReminder : Request
{
    public required MerchantId EntityId { get; init; }

    public bool? OverdueOnly { get; init; }

    [Description("Only the bills of this import's rows.")]
    public ObjectId? ImportId { get; init; }

    [Description("With `group`: only the bills whose `metadata` has that value under this key.")]
    public string? GroupBy { get; init; }

    public string? Group { get; init; }

    [Description("The default is `sw`.")]
    public Language? Language { get; init; }

    [Description("Answer 200 with who would be texted, and send nothing.")]
    public bool? DryRun { get; init; }

    protected internal override void Check(Problems problems)
    {
        if (Group is not null && GroupBy is null) problems.Add(nameof(GroupBy), "is required with group");
    }
}

public enum UnreachedReason { NoPhone, NotMobile, RemindedToday, NothingDue, NotSent }

/// <summary>Someone who owes, and gets no text.</summary>
public sealed record Unreached(string Name, LipaNumber Alias, PhoneNumber? Phone, UnreachedReason Reason, string? Detail = null);

/// <summary>One text: a phone, and all the bills that it is about.</summary>
public sealed record ReminderTarget(PhoneNumber Phone, IReadOnlyList<ObjectId> Bills);

/// <summary>One round of texts. Who is to get them is in Blob storage.</summary>
/// <param name="Skipped">How many bills were left out from the start.</param>
public sealed record Reminder(ObjectId Id, Realm Realm, MerchantId EntityId, Language Language, Money Due, int Targets, int Skipped)
    : IListed
{
    public const string Kind = "rem";

    /// <summary>How many of its phones have been dealt with.</summary>
    public int Done { get; init; }

    public int Sent { get; init; }

    public Stamp Stamp => Id.Stamp;

    /// <summary>Each step that misses someone has a row under this.</summary>
    public string UnreachedPrefix => $"unreached:{Stamp}:";
}

/// <summary>The phones that an entity has reminded today, by their hashes.</summary>
public sealed record RemindedPhones(DateOnly Day, string Hashes)
{
    public const string RowKey = "reminded";

    /// <summary>So many fit one row with room to spare.</summary>
    public const int Max = 25_000;

    private const int HashLength = 8;

    public static string HashOf(PhoneNumber phone) => Base32.Hash(phone.Value, HashLength);

    public static async Task<HashSet<string>> ReadAsync(IRows book, DateOnly day) =>
        await book.ReadAsync<RemindedPhones>(RowKey) is { } known && known.Day >= day
            ? [.. known.Hashes.Chunk(HashLength).Select(hash => new string(hash))] : [];
}

public enum ReminderStatus { Preview, Sending, Completed }

/// <param name="Id">Null in a dry run.</param>
/// <param name="PhoneCount">How many phones it is for.</param>
/// <param name="NotReached">The first 5,000. It grows while texts are being sent.</param>
public sealed record ReminderView(
    ObjectId? Id, ReminderStatus Status, MerchantId EntityId, int PhoneCount, int SentCount, string AmountDue, Currency Currency,
    int NotReachedCount, IReadOnlyList<Unreached> NotReached, bool Livemode, DateTimeOffset CreatedAt);

public sealed record ReminderReply(ReminderView Reminder);
