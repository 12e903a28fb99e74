using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Core.Products;

[Service]
public sealed class OldBillFacts(ImportParts parts) : IOldBillFacts
{
    /// <summary>An import's lines never change once it has ended, and its bills lie side by side.</summary>
    private readonly Cache<(Realm, ObjectId, int), ILookup<LipaNumber, PhoneNumber?>> _phones = new(8);

    public async Task<Bill> FillInAsync(IRows book, Bill bill)
    {
        if (bill.Phone is not null) return bill;
        if (bill.InvoiceId is { } id) return (await book.ReadAsync<Invoice>(id.RowKey))?.WithPayer(bill) ?? bill;
        if (bill.ImportId is null || await book.ReadAsync<Import>(bill.ImportId.RowKey) is not { } import) return bill;

        var key = (import.Realm, import.Id, import.PartsDone);
        if (!_phones.TryGet(key, out var phones))
        {
            List<ImportLine> lines = [];
            for (var part = 0; part < import.PartsDone; part++) lines.AddRange(await parts.ReadAsync(import, part) ?? []);
            _phones.Set(key, phones = lines.Where(line => line.Alias is not null).ToLookup(line => line.Alias!, line => line.Good?.Phone));
        }

        return bill with { Phone = phones[bill.Number].FirstOrDefault() };
    }
}
