using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

/// <summary>A merchant company: the tenant. Its partition also holds its keys, apps and entities.</summary>
public sealed record Account(AccountId Id, Stamp Stamp, string Name, Terms Floors) : IListed
{
    public const string RowKey = "account";

    /// <summary>Null until staff enable live transfers.</summary>
    public TransferTerms? Transfers { get; init; }

    /// <summary>At most one for the account, and one for each entity.</summary>
    public IReadOnlyList<Pause> Pauses { get; init; } = [];

    /// <summary>Null, for no limits, in an account of release 0.1 until staff set them.</summary>
    public DailyBudgets? Budgets { get; init; }

    /// <summary>Staff opened it, and it has never had a user. Only then may one member of staff add an owner alone.</summary>
    public bool AwaitsFirstOwner { get; init; }

    /// <summary>Set while a new document on its owners or directors has not been looked at.</summary>
    public DateTimeOffset? DocumentsWaitSince { get; init; }

    public bool IsClosed => PauseOf(null)?.IsClosed == true;

    /// <param name="entity">Null for the account's own.</param>
    public Pause? PauseOf(MerchantId? entity) => Pauses.FirstOrDefault(pause => pause.EntityId == entity);

    public bool StopsCollections(MerchantId? entity) => PauseOf(null)?.Collections == true || PauseOf(entity)?.Collections == true;

    public bool StopsPayouts(MerchantId? entity) => PauseOf(null)?.Payouts == true || PauseOf(entity)?.Payouts == true;
}

/// <summary>What staff allow an account.</summary>
/// <param name="DailyLimit">In shillings, for each day in East Africa.</param>
/// <param name="WaivesSenderKyc">The merchant does its own checks on senders.</param>
public sealed record TransferTerms(Amount DailyLimit, bool WaivesSenderKyc);
