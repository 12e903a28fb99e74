using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

/// <summary>Works out what recipients cost. A quote and a transfer both come through here.</summary>
[Service]
public sealed class QuoteActions(RateTable rates, AccountActions accounts, EntityActions entities, TransferGate gate)
{
    public async Task<Result<QuoteReply>> QuoteAsync(Realm realm, NewQuote request)
    {
        Entity? entity = null;
        if (request.EntityId is { } id && !(await entities.FindAsync(realm, id, request.AppId)).IsOk(out entity, out var absent))
            return absent;
        var (currency, problems) = (request.Currency ?? entity!.PayoutCurrency, new Problems());
        foreach (var (index, one) in request.Recipients.Index())
            gate.Check(one.Msisdn, one.Amount.In(one.Currency).Value, problems.Within($"recipients[{index}]"));
        if (problems.Refusal is { } bad) return bad;
        if (!PricesOf(request.Recipients, currency, await rates.ReadAsync()).IsOk(out var prices, out var refusal)) return refusal;
        var amount = TotalOf(prices);
        var total = request.Funding == Funding.Collection && entity is not null
            ? entity.TermsIn(currency, await accounts.FloorsAsync(realm.Account)).TotalFor(amount)
            : amount;
        var lines = request.Recipients.Zip(prices, (one, price) =>
            new QuoteLine(one.Amount.In(one.Currency).Value.Text, one.Currency, price.Cost.Text, price.Rate));
        return new QuoteReply(new QuoteView(amount.Text, (total - amount).Text, total.Text, currency, [.. lines]));
    }

    internal static Money TotalOf(IEnumerable<Price> prices) => prices.Select(price => price.Cost).Aggregate((sum, cost) => sum + cost);

    /// <summary>A missing or stale rate is refused under its own code, and names the first recipient who needs it.</summary>
    internal static Result<Price[]> PricesOf(IReadOnlyList<QuotedRecipient> recipients, Currency from, RateSheet sheet)
    {
        var prices = new Price[recipients.Count];
        foreach (var (index, one) in recipients.Index())
        {
            var amount = one.Amount.In(one.Currency).Value;
            if (one.Currency == from)
            {
                prices[index] = Price.Unconverted(amount);
                continue;
            }
            if (!sheet.Find(from, one.Currency).IsOk(out var rate, out var refusal))
            {
                Dictionary<string, string> fields = new() { [$"recipients[{index}].currency"] = $"has no current rate from {from}" };
                return refusal with { Fields = fields };
            }

            if (!rate.PriceOf(amount).IsOk(out prices[index]!, out refusal))
                return Refusal.BadField($"recipients[{index}].amount", refusal.Message);
        }
        return TotalOf(prices).Major > Amount.Max ? Refusal.BadField("recipients", "must cost at most 1000000000000 in all") : prices;
    }
}
