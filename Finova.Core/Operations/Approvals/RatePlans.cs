using Finova.Core.Foundation;
using Finova.Core.Products;

namespace Finova.Core.Operations;

[StoredAs("set_rate")]
public sealed record SetRate(Rate Rate) : StaffAction
{
    public override Partition Partition => RateTable.Home;
}

/// <summary>The rates at which transfers are converted.</summary>
[Service]
public sealed class RatePlans(RateTable rates, Clock clock) : IStaffPlanner<SetRate>
{
    public async Task<Result<Plan>> PlanAsync(SetRate action, IRows rows)
    {
        var (rate, all) = (action.Rate, await rows.ReadAsync<Rate[]>(RateTable.RowKey) ?? []);
        if (RateTable.WhyNot(rate, all, clock.Now) is { } refusal) return refusal;
        var agreed = Array.Find(all, old => (old.From, old.To) == (rate.From, rate.To))?.LastAgreed();
        var isNear = agreed?.IsNear(rate.Mid, rate.Margin) == true;
        var example = Money.Zero(rate.To) with { Minor = 100_000L * rate.To.MinorPerMajor };
        return Plan.Of($"Set the rate from {rate.From} to {rate.To}",
        [
            $"The mid rate is {rate.Mid}, and the margin {rate.Margin} %.",
            rate.PriceOf(example).IsOk(out var price, out _) ? $"To deliver {example.Written}, a sender pays {price.Cost.Written}." : null,
            agreed is null ? "This pair has no rate yet."
                : $"The last approved rate is {agreed.Mid}, with {agreed.Margin} %. "
                    + $"This is {rate.Mid.Value / agreed.Mid.Value:0.###} times that.",
        ], operation => rates.SetAsync(rate with { Agreed = isNear ? agreed : null }, operation)) with
        {
            NeedsSecondPerson = !isNear,
        };
    }
}
