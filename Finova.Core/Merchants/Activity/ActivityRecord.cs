using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Nodes;
using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

/// <summary>A field's value before and after, as the API shows it.</summary>
public sealed record FieldChange(JsonNode? From, JsonNode? To);

/// <summary>One change to an account's keys, apps, entities, team or terms, or one thing that staff did.</summary>
/// <param name="Action">Like <c>entity.updated</c>.</param>
/// <param name="Subject">The id of what changed.</param>
public sealed record ActivityRecord(Stamp Stamp, AccountId Account, Author By, string Action, string Subject) : IListed
{
    /// <summary>What a merchant is shown in place of a member of staff.</summary>
    public const string Staff = "finova_staff";

    public IReadOnlyDictionary<string, FieldChange> Changes { get; init; } = new Dictionary<string, FieldChange>();

    public MerchantId? EntityId { get; init; }

    /// <summary>A test key may not see it.</summary>
    public bool IsLiveOnly { get; init; }

    /// <summary>The merchant may not see it.</summary>
    public bool IsStaffOnly { get; init; }

    /// <summary>An owner's phone that this change took out of use. It is still warned for a time.</summary>
    public PhoneNumber? FormerOwnerPhone { get; init; }

    public string RowKey => $"activity:{Stamp}";

    public string ShownActor => By.IsStaff ? Staff : By.Actor;

    public ActivityView View() => new($"act_{Stamp}", ShownActor, Action, Subject, EntityId, Changes, By.RequestId, Stamp.At);
}

/// <param name="Actor">A user's email, a key's id, or <c>finova_staff</c>.</param>
[SuppressMessage("Naming", "CA1720", Justification = "The API calls it object.")]
public sealed record ActivityView(
    string Id, string Actor, string Action, string Object, MerchantId? EntityId, IReadOnlyDictionary<string, FieldChange> Changes,
    string? RequestId, DateTimeOffset CreatedAt);

public sealed class ActivityQuery : PageQuery
{
    public MerchantId? EntityId { get; init; }

    [MaxLength(254), Description("A user's email, a key's id, or `finova_staff`.")]
    public string? Actor { get; init; }
}

public sealed class StaffActivityQuery : PageQuery
{
    [MaxLength(254)] public string? Person { get; init; }

    public AccountId? Account { get; init; }

    [MaxLength(254)] public string? Subject { get; init; }
}
