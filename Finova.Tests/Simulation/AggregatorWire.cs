using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Products;

namespace Finova.Tests.Simulation;

/// <summary>One instance's calls to an aggregator that never says what became of a payment.</summary>
public sealed class AggregatorWire(World world, Wires wires) : IAggregator
{
    public bool IsConfigured => true;

    public Task<Result<LipaNumber>> CreateAliasAsync(string name, string memo) =>
        throw new NotSupportedException("The simulation's numbers come from its own range.");

    public Task<ChargeState> QueryAsync(string transid, string reference) => wires.CallOutAsync(() =>
    {
        world.AggregatorQueries++;
        return ChargeState.Unclear;
    }, ChargeState.Unclear);
}
