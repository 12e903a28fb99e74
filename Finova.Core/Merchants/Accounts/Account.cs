using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

/// <summary>A merchant company: the tenant. Its partition also holds its keys, apps and entities.</summary>
public sealed record Account(AccountId Id, Stamp Stamp, string Name, Terms Floors) : IListed
{
    public const string RowKey = "account";

    /// <summary>Null until staff enable live transfers.</summary>
    public TransferTerms? Transfers { get; init; }
}

/// <summary>What staff allow an account.</summary>
/// <param name="DailyLimit">In shillings, for each day in East Africa.</param>
/// <param name="WaivesSenderKyc">The merchant does its own checks on senders.</param>
public sealed record TransferTerms(Amount DailyLimit, bool WaivesSenderKyc);
