using Finova.Core.Foundation;

namespace Finova.Core.Ledger;

/// <summary>The calls that Finova makes to the TIPs aggregator. None throws for anything that it or the network does.</summary>
public interface IAggregator
{
    bool IsConfigured { get; }

    /// <summary>Has the aggregator pick a live Lipa Number.</summary>
    Task<Result<LipaNumber>> CreateAliasAsync(string name, string memo);

    /// <summary>What became of a payment that was validated.</summary>
    Task<ChargeState> QueryAsync(string transid, string? reference);
}

/// <summary><see cref="Unclear"/> is a time-out, or a reply that says nothing of the charge.</summary>
public enum ChargeState { Unclear, Pending, Processing, Succeeded, Failed, Reversed }
