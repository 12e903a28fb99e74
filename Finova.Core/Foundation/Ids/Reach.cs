namespace Finova.Core.Foundation;

/// <summary>The entities that a key or a user is limited to. To them, all others are absent.</summary>
public sealed class Reach(IReadOnlyList<MerchantId> entities)
{
    public const int MaxEntities = 100;

    public static readonly Refusal TooNarrow = Refusal.Forbidden(
        "limited_to_entities", "This concerns the whole account, and you are limited to some of its entities.");

    private readonly HashSet<string> _keys = [.. entities.Select(entity => entity.Key)];

    public IReadOnlyList<MerchantId> Entities => entities;

    /// <summary>Null, for no limit, if there is no list.</summary>
    public static Reach? Of(IReadOnlyList<MerchantId>? entities) => entities is null ? null : new(entities);

    /// <summary>Customers belong to the whole account, so everyone reaches their book.</summary>
    public bool HasBook(string key) => _keys.Contains(key) || key == BookId.CustomersKey;

    public bool Has(Partition partition) => partition.Table == Table.Books && HasBook(BookId.Of(partition).Key);

    /// <param name="others">Null for all of the account's.</param>
    public bool Covers(IReadOnlyList<MerchantId>? others) => others?.All(entity => _keys.Contains(entity.Key)) == true;

    public override string ToString() => string.Join(',', _keys.Order(StringComparer.Ordinal));
}
