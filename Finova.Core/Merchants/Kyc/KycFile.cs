using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

/// <param name="Id">A hash of its content, so that the same upload twice is one document.</param>
public sealed record KycDocument(string Id, string Item, string FileName, string ContentType, DateTimeOffset UploadedAt)
{
    /// <summary>What it was evidence of has changed since.</summary>
    public bool IsVoid { get; init; }
}

/// <summary>What has been provided for a company or an entity: uploads, and the items that staff have ticked off.</summary>
public sealed record KycFile(IReadOnlyList<KycDocument> Documents, IReadOnlyList<string> Ticked)
{
    public static readonly KycFile Empty = new([], []);

    /// <param name="entity">Null for the company's.</param>
    public static string RowKeyOf(MerchantId? entity) => $"kyc:{entity?.Key ?? "company"}";

    public bool Has(ChecklistItem item) => Ticked.Contains(item.Key) || HasDocument(item);

    public bool HasDocument(ChecklistItem item) => Documents.Any(document => document.Item == item.Key && !document.IsVoid);

    public KycFile Voiding(string item) => new(
        [.. Documents.Select(document => document.Item == item ? document with { IsVoid = true } : document)], [.. Ticked.Except([item])]);
}
