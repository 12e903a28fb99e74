using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

/// <summary>Turns what a merchant sent into an invoice's content.</summary>
[Service]
public sealed class InvoiceContents(CustomerActions customers, Settings settings, Clock clock)
{
    public TaxRates Rates { get; } = TaxRates.Parse(settings.Tax.Rates).Value;

    /// <summary>Gives a function that lays the fields over any earlier content, and so can run inside a transaction.</summary>
    public async Task<Result<Func<InvoiceContent?, Result<InvoiceContent>>>> ReadAsync(
        Realm realm, ContentFields fields, ItemFields[]? items, Currency currency)
    {
        var problems = new Problems();
        var contact = fields.Customer?.Contact;
        if (fields.CustomerId is { } id)
        {
            if (!(await customers.FindAsync(realm, id)).IsOk(out var customer, out var absent)) return absent;
            contact = customer.Contact;
        }
        var lines = items?.Select((item, index) => new InvoiceItem(
            item.Description, item.Quantity, problems.Within($"items[{index}]").Take(nameof(item.UnitPrice), item.UnitPrice.In(currency))!,
            item.TaxCode)).ToList();
        if (problems.Refusal is { } refusal) return refusal;

        return new Func<InvoiceContent?, Result<InvoiceContent>>(old =>
            InvoiceSums.Of(lines ?? old!.Sums.Items, fields.PricesIncludeTax ?? old?.Sums.PricesIncludeTax ?? false, Rates, Today)
                .Map(sums => new InvoiceContent(
                    contact ?? old!.Customer, contact is null ? old!.CustomerId : fields.CustomerId, sums,
                    fields.Language ?? old?.Language ?? Language.Sw, fields.Or(nameof(fields.Note), fields.Note, old?.Note),
                    fields.Or(nameof(fields.Metadata), fields.Metadata, old?.Metadata) ?? Metadata.Empty,
                    fields.Or(nameof(fields.FeeBearer), fields.FeeBearer, old?.FeeBearer))));
    }

    /// <summary>With today's tax rates, and the customer's present details.</summary>
    public async Task<Result<InvoiceContent>> RefreshAsync(Realm realm, InvoiceContent content)
    {
        var contact = content.CustomerId is { } id ? (await customers.FindAsync(realm, id)).Value.Contact : content.Customer;
        return InvoiceSums.Of(content.Sums.Items, content.Sums.PricesIncludeTax, Rates, Today)
            .Map(sums => content with { Customer = contact, Sums = sums });
    }

    private DateOnly Today => EastAfrica.DayOf(clock.Now);
}
