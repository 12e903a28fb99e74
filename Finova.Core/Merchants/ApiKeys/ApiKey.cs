using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

/// <summary>That a key exists, and what it may do. The hash of its secret is in the vault.</summary>
public sealed record ApiKey(string Id, Stamp Stamp, string Name, Mode Mode, IReadOnlyList<Scope> Scopes) : IListed
{
    public Metadata Metadata { get; init; } = Metadata.Empty;
    public DateTimeOffset? LastUsedAt { get; init; }
    public DateTimeOffset? RevokedAt { get; init; }

    /// <summary>Null if it reaches every entity.</summary>
    public IReadOnlyList<MerchantId>? EntityIds { get; init; }

    /// <summary>A user's email or a key's id. Null for a key of release 0.1.</summary>
    public string? CreatedBy { get; init; }

    public DateTimeOffset? ExpiresAt { get; init; }

    public static string RowKeyOf(string id) => $"key:{id}";

    public bool IsActiveAt(DateTimeOffset now) => RevokedAt is null && !(ExpiresAt <= now);

    public ApiKeyView View(DateTimeOffset now) =>
        new(Id, Name, Mode, Scopes, EntityIds, IsActiveAt(now), LastUsedAt, RevokedAt, ExpiresAt, CreatedBy, Metadata, Stamp.At);
}

public sealed record ApiKeyView(
    string Id, string Name, Mode Env, IReadOnlyList<Scope> Scopes, IReadOnlyList<MerchantId>? EntityIds, bool IsActive,
    DateTimeOffset? LastUsedAt, DateTimeOffset? RevokedAt, DateTimeOffset? ExpiresAt, string? CreatedBy, Metadata Metadata,
    DateTimeOffset CreatedAt);

/// <param name="Key">Only when the key is made.</param>
public sealed record ApiKeyReply(
    ApiKeyView ApiKey, [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Key = null);

public sealed class NewApiKey : Request
{
    public required string Name { get; init; }
    public required Mode Env { get; init; }
    public required Scope[] Scopes { get; init; }

    [MaxLength(Reach.MaxEntities), Description("Limits the key to these entities. By default it has those of the key that makes it.")]
    public MerchantId[]? EntityIds { get; init; }

    [Description("By default it expires with the key that makes it, if that does.")]
    public DateTimeOffset? ExpiresAt { get; init; }
    public Metadata? Metadata { get; init; }
}
