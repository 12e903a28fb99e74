using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Core.Products;

/// <summary>One line as the merchant wrote it. Its price includes tax, or does not, as the invoice says.</summary>
public sealed record InvoiceItem(string Description, Quantity Quantity, Money UnitPrice, TaxCode TaxCode)
{
    public Money Amount => InvoiceSums.HalfUp(UnitPrice.Minor * Quantity.Value, UnitPrice.Currency);
}

public sealed record TaxGroup(TaxCode Code, Percent Rate, Money Net, Money Tax);

/// <summary>An invoice's figures. They are worked out once and stored, and the API, the page, messages and TRA all show these.</summary>
public sealed record InvoiceSums(IReadOnlyList<InvoiceItem> Items, bool PricesIncludeTax, IReadOnlyList<TaxGroup> Groups)
{
    public Money Subtotal => Sum(Groups.Select(group => group.Net));
    public Money Tax => Sum(Groups.Select(group => group.Tax));
    public Money Total => Subtotal + Tax;

    /// <summary>VAT is rounded half up, once for each code.</summary>
    public static Result<InvoiceSums> Of(IReadOnlyList<InvoiceItem> items, bool pricesIncludeTax, TaxRates rates, DateOnly day)
    {
        var tooLarge = Refusal.BadField("items", "must add up to at most 1000000000000");
        if (items.Sum(item => item.UnitPrice.Major * item.Quantity.Value) > Amount.Max) return tooLarge;
        var groups = items.GroupBy(item => item.TaxCode).OrderBy(group => group.Key.Value, StringComparer.Ordinal).Select(group =>
        {
            var (priced, rate) = (Sum(group.Select(item => item.Amount)), rates.On(day, group.Key));
            var tax = HalfUp(priced.Minor * rate.Value / (pricesIncludeTax ? 100 + rate.Value : 100), priced.Currency);
            return new TaxGroup(group.Key, rate, pricesIncludeTax ? priced - tax : priced, tax);
        });
        var sums = new InvoiceSums(items, pricesIncludeTax, [.. groups]);
        return sums.Total.IsZero ? Refusal.BadField("items", "must add up to more than zero") : sums.Total.Major > Amount.Max
            ? tooLarge
            : sums;
    }

    /// <summary>
    /// Each line with its tax, as TRA wants it. A group's tax is shared out on the running total, so the lines add up to it.
    /// </summary>
    public IEnumerable<(InvoiceItem Item, Money Gross)> GrossLines()
    {
        Dictionary<TaxCode, long> running = [];
        foreach (var item in Items)
        {
            var (group, before) = (Groups.First(one => one.Code == item.TaxCode), running.GetValueOrDefault(item.TaxCode));
            var after = running[item.TaxCode] = before + item.Amount.Minor;
            yield return (item, PricesIncludeTax || group.Net.IsZero ? item.Amount
                : item.Amount + group.Tax.Share(after, group.Net.Minor) - group.Tax.Share(before, group.Net.Minor));
        }
    }

    internal static Money HalfUp(decimal minor, Currency currency) => new((long)Math.Round(minor, MidpointRounding.AwayFromZero), currency);

    private static Money Sum(IEnumerable<Money> amounts) => amounts.Aggregate((sum, amount) => sum + amount);
}
