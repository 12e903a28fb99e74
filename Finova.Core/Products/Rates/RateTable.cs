using System.ComponentModel.DataAnnotations;
using Finova.Core.Foundation;

namespace Finova.Core.Products;

public sealed class NewRate : Request
{
    public required Currency From { get; init; }
    public required Currency To { get; init; }
    public required RateValue Mid { get; init; }
    public required Percent Margin { get; init; }
    [Range(1, 8760)] public required int MaxAgeHours { get; init; }

    public Rate Rate() => new(From, To, Mid, Margin, MaxAgeHours, SetAt: default, SetBy: "");

    protected internal override void Check(Problems problems)
    {
        if (From is not null && From == To) problems.Add(nameof(To), "must differ from the first currency");
        if (Margin?.Value > 20) problems.Add(nameof(Margin), "must be at most 20");
    }
}

/// <param name="Rate">How much of the second currency one unit of the first buys, after Finova's margin.</param>
public sealed record RateView(
    Currency FromCurrency, Currency ToCurrency, RateValue Rate, DateTimeOffset UpdatedAt, DateTimeOffset ValidUntil, bool IsStale);

/// <summary>The rates as they stood at one moment, so that all of a transfer's recipients get the same.</summary>
public sealed record RateSheet(IReadOnlyList<Rate> Rates, DateTimeOffset At)
{
    public Result<Rate> Find(Currency from, Currency to) => Rates.FirstOrDefault(rate => (rate.From, rate.To) == (from, to)) switch
    {
        null => Refusal.Invalid("unknown_currency_pair", $"Finova has no rate from {from} to {to}."),
        var stale when stale.StaleAt <= At =>
            Refusal.Invalid("stale_rate", $"The rate from {from} to {to} is out of date, until Finova's staff set it again."),
        var rate => rate,
    };
}

/// <summary>The rates that staff keep. Both modes use them.</summary>
[Service]
public sealed class RateTable(SharedReads reads, Writer writer, Clock clock)
{
    public const string RowKey = "rates";
    public static readonly Partition Home = new(Table.Platform, "rates");

    public async Task<RateSheet> ReadAsync() => new(await reads.ReadAsync<Rate[]>(Home, RowKey) ?? [], clock.Now);

    public async Task<Page<RateView>> ListAsync()
    {
        var sheet = await ReadAsync();
        return new(
            [.. sheet.Rates.Select(rate =>
                new RateView(rate.From, rate.To, rate.Offered, rate.SetAt, rate.StaleAt, rate.StaleAt <= sheet.At))],
            NextCursor: null);
    }

    /// <summary>Refuses a rate by which money would grow on a round trip, which is what one typed upside down usually is.</summary>
    public static Refusal? WhyNot(Rate rate, IEnumerable<Rate> others, DateTimeOffset now) =>
        others.FirstOrDefault(other => (other.From, other.To) == (rate.To, rate.From) && other.StaleAt > now) is { } back
        && back.Offered.Value * rate.Offered.Value > 1
            ? Refusal.BadField("mid",
                $"would give back more than was sent, with {back.From} to {back.To} at {back.Offered}: lower that first")
            : null;

    public Task<Result<Rate[]>> SetAsync(Rate rate, Operation operation) => ChangeAsync(rate.From, rate.To, operation, (others, now) =>
        WhyNot(rate, others, now) is { } refusal ? refusal : (Rate[])[.. others, rate with { SetAt = now, SetBy = operation.By.Actor }]);

    public Task<Result<Rate[]>> RemoveAsync(Currency from, Currency to, Operation operation) =>
        ChangeAsync(from, to, operation, (others, _) => others);

    private Task<Result<Rate[]>> ChangeAsync(
        Currency from, Currency to, Operation operation, Func<Rate[], DateTimeOffset, Result<Rate[]>> change) =>
        writer.WriteOnceAsync(Home, operation, async transaction =>
        {
            var others = (await transaction.ReadAsync<Rate[]>(RowKey) ?? []).Where(rate => (rate.From, rate.To) != (from, to));
            var changed = change([.. others], transaction.Now);
            if (changed.IsOk(out var rates, out _))
                transaction.Put(RowKey, rates.OrderBy(rate => $"{rate.From}{rate.To}", StringComparer.Ordinal).ToArray());
            return changed;
        });
}
