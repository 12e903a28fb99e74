using Finova.Core;
using Finova.Core.Intake;
using Finova.Core.LipaNumbers;
using Finova.Core.PaymentRequests;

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
