using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Core.Products;

[Service]
public sealed class InvoiceFinder(IStore store, Lists lists, Claims claims, ExternalIds externalIds, PublicUrl publicUrl, Entropy entropy)
{
    public static readonly Refusal Absent = Refusal.NotFound("invoice");
    private const string ClaimKind = "page";

    /// <summary>Eighty bits, which keeps an SMS short and cannot be guessed.</summary>
    private const int CodeLength = 16;

    public InvoiceReply ReplyOf(Invoice invoice) => new(InvoiceView.Of(invoice, publicUrl));

    public Task<Result<Invoice>> FindAsync(Realm realm, ObjectId id) => store.FindAsync<Invoice>(realm, Invoice.Kind, id, Absent);

    /// <summary>Finds an invoice in any account, by its page's code.</summary>
    public async Task<Invoice?> FindAsync(string shortCode) =>
        Base32.IsValid(shortCode, CodeLength) && await claims.FindAsync<RowAddress>(ClaimKind, shortCode) is { } owner
            && await store.ReadAsync<Invoice>(owner.Partition, owner.Key) is { } invoice && invoice.ShortCode == shortCode
            ? invoice
            : null;

    public async Task<Page<InvoiceView>> ListAsync(Realm realm, InvoiceQuery query)
    {
        var page = query.ExternalId is { } externalId
            ? query.PageOf([await externalIds.FindAsync<Invoice>(realm, Invoice.Kind, externalId)], Matches)
            : (query.SubscriptionId ?? query.CustomerId) is { } owner ? await lists.PageAsync<Invoice>(Of(realm, owner), query, Matches)
            : query.EntityId is { } entity
                ? await lists.PageAsync<Invoice>(BookId.Of(realm, entity).Partition, Invoice.Kind + ":", query, Matches)
                : await lists.PageAsync<Invoice>(All(realm), query, Matches);
        return page.Map(invoice => InvoiceView.Of(invoice, publicUrl));

        bool Matches(Invoice invoice) =>
            (query.EntityId ?? invoice.EntityId) == invoice.EntityId && (query.Status ?? invoice.Status) == invoice.Status
            && (query.IsOverdue ?? invoice.IsOverdue) == invoice.IsOverdue
            && (query.CustomerId ?? invoice.Content.CustomerId) == invoice.Content.CustomerId
            && (query.SubscriptionId ?? invoice.SubscriptionId) == invoice.SubscriptionId;
    }

    internal async Task<string> NewShortCodeAsync(Realm realm, ObjectId id)
    {
        var code = entropy.Text(CodeLength);
        await claims.ClaimAsync(ClaimKind, code, new RowAddress(id.BookIn(realm).Partition, id.RowKey));
        return code;
    }

    internal static ListName All(Realm realm) => realm.List("invoices");

    /// <param name="owner">A customer or a subscription.</param>
    internal static ListName Of(Realm realm, ObjectId owner) => All(realm).Where("of", owner.ToString());
}
