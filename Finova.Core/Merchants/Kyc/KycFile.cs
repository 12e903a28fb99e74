using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

/// <param name="Id">A hash of its content, so that the same upload twice is one document.</param>
public sealed record KycDocument(string Id, string Item, string FileName, string ContentType, DateTimeOffset UploadedAt);

/// <summary>What has been provided for a company or an entity: uploads, and the items that staff have ticked off.</summary>
public sealed record KycFile(IReadOnlyList<KycDocument> Documents, IReadOnlyList<string> Ticked)
{
    public static readonly KycFile Empty = new([], []);

    /// <param name="entity">Null for the company's.</param>
    public static string RowKeyOf(MerchantId? entity) => $"kyc:{entity?.Key ?? "company"}";

    public bool Has(ChecklistItem item) => Ticked.Contains(item.Key) || Documents.Any(document => document.Item == item.Key);
}
