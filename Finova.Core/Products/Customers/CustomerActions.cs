using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Core.Products;

/// <param name="IsNew">False if a repeated <c>external_id</c> updated one that existed.</param>
public sealed record SavedCustomer(Customer Customer, bool IsNew);

[Service]
public sealed class CustomerActions(IStore store, Writer writer, Lists lists, ExternalIds externalIds, Stamps stamps)
{
    public static readonly Refusal Absent = Refusal.NotFound("customer");

    private static readonly Refusal Shared = Reach.TooNarrow with
    {
        Message = "Other entities bill this customer too, so you cannot change them.",
    };

    public async Task<Result<SavedCustomer>> CreateAsync(Caller caller, NewCustomer request)
    {
        var book = BookId.Customers(caller.Realm);
        var id = new ObjectId(Customer.Kind, book.Key, stamps.Next());
        if (request.ExternalId is { } externalId) id = await externalIds.ClaimAsync(caller.Realm, externalId, id);
        if (await IsSharedAsync(caller.Realm, id)) return Shared;
        return await writer.WriteOnceAsync<SavedCustomer>(book.Partition, caller.Operation, async transaction =>
        {
            var before = await transaction.ReadAsync<Customer>(id.RowKey);
            var blank = new Customer(
                id, caller.Realm, new(request.Name, request.Phone, null, null), Metadata.Empty)
            { ExternalId = request.ExternalId };
            var customer = request.ApplyTo(before ?? blank, request.Name, request.Phone);
            return new SavedCustomer(transaction.Save(before, customer), IsNew: before is null);
        });
    }

    public async Task<Result<Customer>> UpdateAsync(Caller caller, ObjectId id, CustomerChanges changes) =>
        await WhyNotChangedAsync(caller.Realm, id)
        ?? await writer.WriteOnceAsync<Customer>(BookId.Customers(caller.Realm).Partition, caller.Operation, async transaction =>
        {
            var before = (await transaction.ReadAsync<Customer>(id.RowKey))!;
            return transaction.Save(before, changes.ApplyTo(before, changes.Name, changes.Phone));
        });

    public Task<Result<Customer>> FindAsync(Realm realm, ObjectId id) => store.FindAsync<Customer>(realm, Customer.Kind, id, Absent);

    public async Task<Page<CustomerView>> ListAsync(Realm realm, CustomerQuery query)
    {
        var page = query.ExternalId is { } externalId
            ? query.PageOf([await externalIds.FindAsync<Customer>(realm, Customer.Kind, externalId)], Matches)
            : query.Phone is { } phone
                ? await lists.PageAsync<Customer>(ByPhone(realm, phone), query, Matches)
                : await lists.PageAsync<Customer>(BookId.Customers(realm).Partition, Customer.Kind + ":", query, Matches);
        return page.Map(customer => customer.View());

        bool Matches(Customer customer) => (query.Phone ?? customer.Contact.Phone) == customer.Contact.Phone
            && customer.Contact.Name.Contains(query.Name?.Trim() ?? "", StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>For many at once, one pass over the account's customers is cheaper than a read for each.</summary>
    public async Task<Dictionary<ObjectId, Contact>> ContactsAsync(Realm realm, IEnumerable<ObjectId?> ids)
    {
        var (wanted, book) = (ids.OfType<ObjectId>().ToHashSet(), BookId.Customers(realm).Partition);
        IEnumerable<Customer?> found = wanted.Count <= 20
            ? await Task.WhenAll(wanted.Select(id => store.ReadAsync<Customer>(book, id.RowKey)))
            : await store.ScanAsync(book, KeyRange.Prefix(Customer.Kind + ":")).Select(row => row.As<Customer>()).Where(one =>
                wanted.Contains(one.Id)).ToListAsync();
        return found.OfType<Customer>().ToDictionary(customer => customer.Id, customer => customer.Contact);
    }

    internal static ListName ByPhone(Realm realm, PhoneNumber phone) => realm.List("customers").Where("phone", phone.Value);

    internal async Task<Refusal?> WhyNotChangedAsync(Realm realm, ObjectId id) =>
        (await FindAsync(realm, id)).Refusal ?? (await IsSharedAsync(realm, id) ? Shared : null);

    /// <summary>Whether an entity beyond the caller's reach deals with the customer.</summary>
    private async Task<bool> IsSharedAsync(Realm realm, ObjectId id)
    {
        if (realm.Reach is null) return false;
        var whole = realm.Whole();
        return await AnyAsync<Invoice>(InvoiceFinder.Of(whole, id), invoice => !realm.Reaches(invoice.EntityId))
            || await AnyAsync<Bill>(BillFinder.ByCustomer(whole, id), bill => bill.CustomerId == id && !realm.Reaches(bill.EntityId))
            || await AnyAsync<PayerAccount>(PayerFinder.ByCustomer(whole, id), payer => !realm.Reaches(payer.EntityId))
            || await AnyAsync<Transfer>(TransferFinder.BySender(whole, id), transfer => !realm.Reaches(transfer.EntityId))
            || await AnyAsync<Subscription>(SubscriptionActions.All(whole), plan =>
                plan.Content.CustomerId == id && !realm.Reaches(plan.EntityId));
    }

    private async Task<bool> AnyAsync<T>(ListName list, Func<T, bool> matches) where T : class, IListed
    {
        var query = new PageQuery { Limit = 100 };
        return await Lists.AllAsync(query, () => lists.PageAsync(list, query, matches)).AnyAsync();
    }
}
