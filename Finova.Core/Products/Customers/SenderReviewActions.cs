using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

/// <summary>KYC for a customer who is to send transfers: the merchant's documents, and what staff decide.</summary>
[Service]
public sealed class SenderReviewActions(Writer writer, Lists lists, CustomerActions customers, KycFileActions files)
{
    internal static readonly ListName Queue = AccountId.Platform.List("sender-queue");
    private const int MaxDocuments = 20;

    /// <summary>A live customer joins the staff's queue with their first document, and again after a rejection.</summary>
    public async Task<Result<Customer>> UploadAsync(Caller caller, ObjectId id, DocumentKind kind, string fileName, byte[] content)
    {
        if (await customers.WhyNotChangedAsync(caller.Realm, id) is { } refused) return refused;
        if (!(await files.StoreAsync(caller.Account, kind.Name(), fileName, content)).IsOk(out var document, out var refusal))
            return refusal;
        return await writer.WriteOnceAsync<Customer>(BookId.Customers(caller.Realm).Partition, caller.Operation, async transaction =>
        {
            var before = (await transaction.ReadAsync<Customer>(id.RowKey))!;
            if (before.Documents.Any(known => (known.Id, known.Item) == (document.Id, document.Item))) return before;
            if (before.Documents.Count >= MaxDocuments)
                return Refusal.BadField("file", $"would be more than the {MaxDocuments} that a customer has");
            var after = before with { Documents = [.. before.Documents, document] };
            return transaction.Save(
                before, before.KycStatus == KycStatus.Rejected ? after with { KycStatus = KycStatus.Pending, KycReason = null } : after);
        });
    }

    public Task<Page<Customer>> WaitingAsync(PageQuery query) => lists.PageAsync<Customer>(Queue, query, customer => customer.AwaitsReview);

    /// <param name="revision">The one that the reviewer was shown.</param>
    public async Task<Result<Customer>> DecideAsync(
        Realm realm, ObjectId id, KycStatus status, string? reason, int revision, Operation operation) =>
        (await customers.FindAsync(realm, id)).Refusal
        ?? await writer.WriteOnceAsync<Customer>(BookId.Customers(realm).Partition, operation, async transaction =>
            await transaction.ReadAsync<Customer>(id.RowKey) is { } before && before.IdentityRevision == revision
                ? transaction.Save(before, before with
                {
                    KycStatus = status,
                    KycReason = reason,
                    WasRejected = status == KycStatus.Rejected || (before.WasRejected && status != KycStatus.Approved),
                })
                : Refusal.InvalidState("The sender's details changed during the review. Look at them again."));
}
