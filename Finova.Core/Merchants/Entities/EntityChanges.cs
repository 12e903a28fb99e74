using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

/// <summary>The fields that both a new entity and an update may give.</summary>
public abstract class EntityFields : DestinationFields
{
    public string? LegalName { get; init; }
    [MaxLength(20)] public string? Tin { get; init; }
    [MaxLength(500)] public string? Address { get; init; }
    [NotClearable] public PayoutSchedule? PayoutSchedule { get; init; }
    [NotClearable] public Amount? PayoutMinAmount { get; init; }

    [NotClearable, Description("The currency of its bills and payouts. Fixed after the first bill.")]
    public Currency? PayoutCurrency { get; init; }

    public Percent? FeePercent { get; init; }
    public Amount? FeeFixed { get; init; }
    [NotClearable, Description("Who pays the fee of its new bills. The Bank of Tanzania forbids surcharges on card payments (a notice "
        + "of 23 December 2024, about card terminals): check whether that covers you before you leave this at `customer`.")]
    public FeeBearer? FeeBearer { get; init; }

    public Percent? ReservePercent { get; init; }
    [Range(0, 365)] public int? ReserveDays { get; init; }
    public Metadata? Metadata { get; init; }

    internal Result<Entity> ApplyTo(Entity entity, string name, Terms floors)
    {
        var problems = new Problems();
        var destination = DestinationOver(entity.Facts.Destination, problems);
        var changed = entity with
        {
            PayoutSchedule = PayoutSchedule ?? entity.PayoutSchedule,
            PayoutMinAmount = PayoutMinAmount ?? entity.PayoutMinAmount,
            PayoutCurrency = PayoutCurrency ?? entity.PayoutCurrency,
            FeePercent = Or(nameof(FeePercent), FeePercent, entity.FeePercent),
            FeeFixed = Or(nameof(FeeFixed), FeeFixed, entity.FeeFixed),
            FeeBearer = FeeBearer ?? entity.FeeBearer,
            ReservePercent = Or(nameof(ReservePercent), ReservePercent, entity.ReservePercent),
            ReserveDays = Or(nameof(ReserveDays), ReserveDays, entity.ReserveDays),
            Metadata = Or(nameof(Metadata), Metadata, entity.Metadata) ?? Metadata.Empty,
        };
        if (entity.HasBills && changed.PayoutCurrency != entity.PayoutCurrency)
            problems.Add(nameof(PayoutCurrency), "is fixed after the first bill");
        // An entity that was stored with a wallet from another country can still have its other fields changed.
        var isWalletInQuestion = this is NewEntity || destination?.Msisdn != entity.Facts.Destination.Msisdn
            || changed.PayoutCurrency != entity.PayoutCurrency;
        if (isWalletInQuestion && destination?.Msisdn?.WhyNotWalletFor(changed.PayoutCurrency) is { } problem)
            problems.Add(nameof(Msisdn), problem);
        CheckAmounts(changed.PayoutMinAmount, changed.FeeFixed, changed.PayoutCurrency, problems);
        if ((problems.Refusal ?? BelowFloor(floors)) is { } refusal) return refusal;
        return changed.With(new ReviewedFacts(name, destination!,
            Or(nameof(LegalName), LegalName, entity.Facts.LegalName), Or(nameof(Tin), Tin, entity.Facts.Tin),
            Or(nameof(Address), Address, entity.Facts.Address)));
    }

    private protected static void CheckAmounts(Amount? minimum, Amount? fixedFee, Currency currency, Problems problems)
    {
        if (minimum is not null) problems.Take(nameof(PayoutMinAmount), minimum.In(currency));
        if (fixedFee is not null) problems.Take(nameof(FeeFixed), fixedFee.In(currency));
    }

    private Refusal? BelowFloor(Terms floors)
    {
        var problems = new Problems();
        if (FeePercent?.Value < floors.FeePercent.Value) problems.Add(nameof(FeePercent), $"must be at least {floors.FeePercent}");
        if (FeeFixed?.Value < floors.FeeFixed.Value) problems.Add(nameof(FeeFixed), $"must be at least {floors.FeeFixed}");
        if (ReservePercent?.Value < floors.ReservePercent.Value)
            problems.Add(nameof(ReservePercent), $"must be at least {floors.ReservePercent}");
        if (ReserveDays < floors.ReserveDays) problems.Add(nameof(ReserveDays), $"must be at least {floors.ReserveDays}");
        return problems.Refusal is { } refusal
            ? refusal with { Kind = RefusalKind.Forbidden, Code = "below_floor", Detail = "Finova's staff set this account's floors." }
            : null;
    }
}

public sealed class NewEntity : EntityFields
{
    public required MerchantId EntityId { get; init; }
    public required string Name { get; init; }

    protected internal override void Check(Problems problems)
    {
        DestinationOver(null, problems);
        CheckAmounts(PayoutMinAmount, FeeFixed, PayoutCurrency ?? Currency.Tzs, problems);
    }
}

public sealed class EntityChanges : EntityFields
{
    [NotClearable] public string? Name { get; init; }

    public bool ChangesDestinationOf(Entity entity) =>
        DestinationOver(entity.Facts.Destination, new Problems()) != entity.Facts.Destination;
}
