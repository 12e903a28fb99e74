using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Products;

namespace Finova.Core.Operations;

/// <summary>Suggests where a payment's excess may belong.</summary>
[Service]
public sealed class RelatedBills(IStore store, BillFinder bills, PaymentFinder payments, InvoiceFinder invoices, Clock clock)
{
    /// <summary>
    /// For credit, its payer account's open bills. Otherwise its own bill, those that its phone has lately paid, and the entity's recent
    /// invoices to that phone or customer.
    /// </summary>
    public async Task<List<Bill>> OpenForAsync(Realm realm, Payment payment)
    {
        if (payment.IsStanding)
        {
            var book = new StoredRows(store, payment.Id.BookIn(realm).Partition);
            return await (await book.ReadAsync<PayerAccount>(payment.OwnedBy!.RowKey))!.OpenBillsAsync(book, clock.Now);
        }

        var phone = payment.Remittance.Phone;
        var customer = payment.InvoiceId is { } id ? (await invoices.FindAsync(realm, id)).Value.Content : null;
        List<LipaNumber> numbers = [payment.Number];
        if (phone is not null)
            numbers.AddRange((await payments.PageAsync(realm, new PaymentQuery { Phone = phone })).Data.Select(one => one.Number));
        var query = new InvoiceQuery
        {
            EntityId = payment.EntityId,
            CustomerId = customer?.CustomerId,
            Status = InvoiceStatus.Sent,
            Limit = 100,
        };
        numbers.AddRange((await invoices.ListAsync(realm, query)).Data
            .Where(one => query.CustomerId is not null || one.Customer.Phone == phone || one.Customer.Phone == customer?.Customer.Phone)
            .Select(one => one.Alias!));
        var found = await Task.WhenAll(numbers.Distinct().Take(30).Select(number => bills.FindAsync(realm, number)));
        return [.. found.Select(one => one.Value).Where(bill =>
            bill.EntityId == payment.EntityId && bill is { TransferId: null, IsStanding: false } && bill.IsActiveAt(clock.Now))];
    }
}
