using System.Text.Json.Serialization;
using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

/// <summary>That a key exists, and what it may do. The hash of its secret is in the vault.</summary>
public sealed record ApiKey(string Id, Stamp Stamp, string Name, Mode Mode, IReadOnlyList<Scope> Scopes) : IListed
{
    public Metadata Metadata { get; init; } = Metadata.Empty;
    public DateTimeOffset? LastUsedAt { get; init; }
    public DateTimeOffset? RevokedAt { get; init; }

    public static string RowKeyOf(string id) => $"key:{id}";

    public ApiKeyView View() => new(Id, Name, Mode, Scopes, RevokedAt is null, LastUsedAt, RevokedAt, Metadata, Stamp.At);
}

public sealed record ApiKeyView(
    string Id, string Name, Mode Env, IReadOnlyList<Scope> Scopes, bool IsActive, DateTimeOffset? LastUsedAt, DateTimeOffset? RevokedAt,
    Metadata Metadata, DateTimeOffset CreatedAt);

/// <param name="Key">Only when the key is made.</param>
public sealed record ApiKeyReply(
    ApiKeyView ApiKey, [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Key = null);

public sealed class NewApiKey : Request
{
    public required string Name { get; init; }
    public required Mode Env { get; init; }
    public required Scope[] Scopes { get; init; }
    public Metadata? Metadata { get; init; }
}
