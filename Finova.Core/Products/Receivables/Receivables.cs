using System.ComponentModel;
using System.Text.Json.Serialization;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

public sealed class ReceivablesQuery : Request
{
    public required MerchantId EntityId { get; init; }

    [Description("A key of the bills' `metadata`, such as `class`.")]
    public string? GroupBy { get; init; }
}

/// <param name="NotDue">Also what has no due day.</param>
public sealed record AgeingView(
    string NotDue, [property: JsonPropertyName("days_1_30")] string Days1To30, [property: JsonPropertyName("days_31_60")] string Days31To60,
    [property: JsonPropertyName("days_61_90")] string Days61To90, [property: JsonPropertyName("over_90")] string Over90);

/// <param name="Key">Null for the bills that lack the key.</param>
public sealed record ReceivableGroupView(string? Key, string AmountDue, int BillCount);

public sealed record ReceivablesView(
    MerchantId EntityId, string AmountDue, int BillCount, Currency Currency, AgeingView Ageing, IReadOnlyList<ReceivableGroupView> Groups,
    bool Livemode);

public sealed record ReceivablesReply(ReceivablesView Receivables);

/// <summary>An entity's open bills at one moment, but for those of transfers, which nobody owes.</summary>
public sealed record Owed(Entity Entity, IReadOnlyList<Bill> Bills, DateTimeOffset At)
{
    public static readonly IReadOnlyList<string> Ages = ["Not due", "1 to 30 days", "31 to 60 days", "61 to 90 days", "Over 90 days"];

    public Money Total => Sum(Bills);

    public Money Sum(IEnumerable<Bill> bills) => Money.Sum(bills.Select(bill => bill.AmountDue), Entity.PayoutCurrency);

    /// <summary>One sum for each of <see cref="Ages"/>.</summary>
    public Money[] ByAge()
    {
        var bands = Bills.ToLookup(bill => Math.Min((bill.DaysOverdueAt(At) + 29) / 30, Ages.Count - 1));
        return [.. Ages.Select((_, band) => Sum(bands[band]))];
    }

    /// <summary>The largest debt first.</summary>
    public List<IGrouping<string?, Bill>> By(Func<Bill, string?> key) =>
        [.. Bills.GroupBy(bill => key(bill)?.Trim(), StringComparer.OrdinalIgnoreCase)
            .OrderByDescending(group => Sum(group).Minor).ThenBy(group => group.Key, StringComparer.Ordinal)];

    /// <summary>Only the bills whose metadata has this value, in whatever case. A null is for those that lack the key.</summary>
    public Owed InGroup(string key, string? group) => this with
    {
        Bills = [.. Bills.Where(bill =>
            string.Equals(bill.Metadata.TextOf(key)?.Trim(), group?.Trim(), StringComparison.OrdinalIgnoreCase))],
    };
}

/// <summary>Who still owes what.</summary>
[Service]
public sealed class Receivables(EntityActions entities, OpenBills open, Clock clock)
{
    /// <param name="limit">For a page that must load quickly.</param>
    public async Task<Owed> OfAsync(Realm realm, Entity entity, int limit = int.MaxValue) => new(entity,
        entity.HasBills ? await open.OfAsync(BookId.Of(realm, entity.Id)).Where(bill => bill.TransferId is null).Take(limit).ToListAsync()
            : [], clock.Now);

    public async Task<Result<ReceivablesReply>> GetAsync(Realm realm, ReceivablesQuery query)
    {
        if (!(await entities.FindAsync(realm, query.EntityId)).IsOk(out var entity, out var refusal)) return refusal;
        var owed = await OfAsync(realm, entity);
        var ages = Array.ConvertAll(owed.ByAge(), sum => sum.Text);
        var groups = query.GroupBy is { } key ? owed.By(bill => bill.Metadata.TextOf(key)) : [];
        return new ReceivablesReply(new(
            entity.Id, owed.Total.Text, owed.Bills.Count, entity.PayoutCurrency, new(ages[0], ages[1], ages[2], ages[3], ages[4]),
            groups.ConvertAll(group => new ReceivableGroupView(group.Key, owed.Sum(group).Text, group.Count())), realm.IsLive));
    }
}
