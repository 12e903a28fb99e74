using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Core.Products;

/// <summary>One line as the merchant wrote it. Its price includes tax, or does not, as the invoice says.</summary>
public sealed record InvoiceItem(string Description, Quantity Quantity, Money UnitPrice, TaxCode TaxCode)
{
    public Money Amount => InvoiceSums.HalfUp(UnitPrice.Minor * Quantity.Value, UnitPrice.Currency);
}

public sealed record TaxGroup(TaxCode Code, Percent Rate, Money Net, Money Tax)
{
    public Money Gross => Net + Tax;

    /// <summary>Takes the tax out of an amount that includes it.</summary>
    public static TaxGroup Within(Money gross, TaxCode code, Percent rate)
    {
        var tax = InvoiceSums.HalfUp(gross.Minor * rate.Value / (100 + rate.Value), gross.Currency);
        return new(code, rate, gross - tax, tax);
    }
}

/// <summary>An amount, with its tax, that has been taken off one tax code of an invoice.</summary>
public sealed record Credit(TaxCode Code, Money Amount);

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
        if (items.Sum(item => Math.Abs(item.UnitPrice.Major) * item.Quantity.Value) > Amount.Max) return tooLarge;
        if (items.GroupBy(item => item.TaxCode).FirstOrDefault(same => same.Sum(item => item.Amount.Minor) < 0) is { } overdone)
            return Refusal.BadField("items", $"must not have more discount than price under tax code {overdone.Key}");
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

    /// <summary>What is left to be taxed after credit notes, with VAT worked out again for each code that they touch.</summary>
    public InvoiceSums Less(IEnumerable<Credit> credits) => this with
    {
        Groups = [.. Groups.Select(group =>
        {
            var credited = Money.Sum(credits.Where(one => one.Code == group.Code).Select(one => one.Amount), group.Net.Currency);
            return credited.IsZero ? group : TaxGroup.Within(group.Gross - credited, group.Code, group.Rate);
        })],
    };

    /// <summary>
    /// Each line with its tax, as TRA wants it. A group's total is shared out over its priced lines on the running total, so they
    /// add up to it, and discounts and credit notes are spread over them.
    /// </summary>
    public IEnumerable<(InvoiceItem Item, Money Gross)> GrossLines()
    {
        var priced = Items.Where(item => item.Amount.Minor >= 0).ToList();
        Dictionary<TaxCode, long> running = [];
        foreach (var item in priced)
        {
            var (gross, before) = (Groups.First(one => one.Code == item.TaxCode).Gross, running.GetValueOrDefault(item.TaxCode));
            var whole = priced.Where(one => one.TaxCode == item.TaxCode).Sum(one => one.Amount.Minor);
            var after = running[item.TaxCode] = before + item.Amount.Minor;
            yield return (item, whole == 0 ? item.Amount : gross.Share(after, whole) - gross.Share(before, whole));
        }
    }

    internal static Money HalfUp(decimal minor, Currency currency) => new((long)Math.Round(minor, MidpointRounding.AwayFromZero), currency);

    private static Money Sum(IEnumerable<Money> amounts) => amounts.Aggregate((sum, amount) => sum + amount);
}
