using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Core.Products;

/// <param name="IsNew">False if a repeated <c>external_id</c> updated one that existed.</param>
public sealed record SavedCustomer(Customer Customer, bool IsNew);

[Service]
public sealed class CustomerActions(IStore store, Writer writer, Lists lists, ExternalIds externalIds, Stamps stamps)
{
    public static readonly Refusal Absent = Refusal.NotFound("customer");

    public async Task<Result<SavedCustomer>> CreateAsync(Caller caller, NewCustomer request)
    {
        var book = BookId.Customers(caller.Realm);
        var id = new ObjectId(Customer.Kind, book.Key, stamps.Next());
        if (request.ExternalId is { } externalId) id = await externalIds.ClaimAsync(caller.Realm, externalId, id);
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
        (await FindAsync(caller.Realm, id)).Refusal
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
                : await lists.PageAsync<Customer>(BookId.Customers(realm).Partition, Customer.Kind + ":", query);
        return page.Map(customer => customer.View());

        bool Matches(Customer customer) => (query.Phone ?? customer.Contact.Phone) == customer.Contact.Phone;
    }

    internal static ListName ByPhone(Realm realm, PhoneNumber phone) => realm.List("customers").Where("phone", phone.Value);
}
