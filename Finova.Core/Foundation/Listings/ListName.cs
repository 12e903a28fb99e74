namespace Finova.Core.Foundation;

/// <summary>One list of rows, newest first, such as an account's test payments that are late.</summary>
/// <param name="Owner">Whose list it is. All of an owner's lists share a partition, so they are written together.</param>
public readonly record struct ListName(string Owner, string Name)
{
    /// <summary>If set, rows in other books are passed over.</summary>
    public Reach? Reach { get; init; }

    /// <summary>The part of this list that has one value of a field.</summary>
    public ListName Where(string field, string value) => this with { Name = $"{Name}.{field}={Base32.Hash(value, 16)}" };
}

public sealed record RowAddress(Partition Partition, string Key);

/// <summary>A pointer from a list to a row.</summary>
public sealed record Listing(ListName List, Stamp Stamp, RowAddress Target, int Revision)
{
    public Partition Partition => new(Table.Listings, List.Owner);

    /// <summary>The target is in the key, so that a writer who loses a race cannot overwrite the winner's pointer.</summary>
    public string RowKey => $"{List.Name}:{Stamp.Descending}:{Base32.Hash($"{Target.Partition}:{Target.Key}:{Revision}", 8)}";
}

/// <summary>A row that can be listed. Its stamp is its place in every list.</summary>
public interface IListed
{
    Stamp Stamp { get; }
}
