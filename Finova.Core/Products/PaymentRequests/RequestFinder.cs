using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Core.Products;

[Service]
public sealed class RequestFinder(IStore store, Lists lists, Claims claims, ExternalIds externalIds)
{
    public static readonly Refusal Absent = Refusal.NotFound("payment request");
    private const string ClaimKind = "charge";

    public Task<Result<PaymentRequest>> FindAsync(Realm realm, ObjectId id) =>
        store.FindAsync<PaymentRequest>(realm, PaymentRequest.Kind, id, Absent);

    /// <summary>Finds a request in any account, by the reference that its provider was given.</summary>
    public async Task<PaymentRequest?> FindAsync(string reference) =>
        await claims.FindAsync<RowAddress>(ClaimKind, reference) is { } owner
            ? await store.ReadAsync<PaymentRequest>(owner.Partition, owner.Key)
            : null;

    public async Task<Page<PaymentRequestView>> ListAsync(Realm realm, PaymentRequestQuery query)
    {
        var page = query.ExternalId is { } externalId
            ? query.PageOf([await externalIds.FindAsync<PaymentRequest>(realm, PaymentRequest.Kind, externalId)], Matches)
            : query.Alias is { } number ? await lists.PageAsync<PaymentRequest>(ByNumber(realm, number), query, Matches)
            : query.EntityId is { } entity
                ? await lists.PageAsync<PaymentRequest>(BookId.Of(realm, entity).Partition, PaymentRequest.Kind + ":", query, Matches)
                : await lists.PageAsync<PaymentRequest>(All(realm), query, Matches);
        return page.Map(PaymentRequestView.Of);

        bool Matches(PaymentRequest request) =>
            (query.EntityId ?? request.EntityId) == request.EntityId && (query.Alias ?? request.Number) == request.Number
            && (query.Status ?? request.Status) == request.Status;
    }

    /// <summary>Before the provider is called, since its callback can come before its reply.</summary>
    internal Task NoteOwnerAsync(PaymentRequest request) =>
        claims.ClaimAsync(ClaimKind, request.Reference, new RowAddress(request.Book.Partition, request.Id.RowKey));

    internal static ListName All(Realm realm) => realm.List("payment-requests");

    internal static ListName ByNumber(Realm realm, LipaNumber number) => All(realm).Where("alias", number.Value);
}
