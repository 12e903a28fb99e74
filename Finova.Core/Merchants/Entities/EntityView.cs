using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

/// <summary>The fee and reserve fields are those in force: the entity's override, or the default, and never under the floor.</summary>
public sealed record EntityView(
    MerchantId EntityId, MerchantId AppId, string Name, string? LegalName, string? Tin, string? Address,
    SettlementMethod SettlementMethod, PhoneNumber? Msisdn, string? MobileProvider,
    string? BankName, string? BankAccountNumber, string? BankAccountName, string? BankBranch, string? BankSwift,
    PayoutSchedule PayoutSchedule, string PayoutMinAmount, Currency PayoutCurrency,
    string FeePercent, string FeeFixed, FeeBearer FeeBearer, string ReservePercent, int ReserveDays,
    KycStatus KycStatus, string? KycReason, DateTimeOffset? CoolingOffUntil, Metadata Metadata, DateTimeOffset CreatedAt)
{
    public static EntityView Of(Entity entity, Terms floors)
    {
        var (facts, to, terms) = (entity.Facts, entity.Facts.Destination, entity.TermsUnder(floors));
        return new(
            entity.Id, entity.AppId, facts.Name, facts.LegalName, facts.Tin, facts.Address,
            to.SettlementMethod, to.Msisdn, to.MobileProvider, to.BankName, to.BankAccountNumber, to.BankAccountName, to.BankBranch,
            to.BankSwift,
            entity.PayoutSchedule, entity.PayoutMinAmount.In(entity.PayoutCurrency).Value.Text, entity.PayoutCurrency,
            terms.FeePercent.ToString(), terms.FixedFeeIn(entity.PayoutCurrency).Text, entity.FeeBearer,
            terms.ReservePercent.ToString(), terms.ReserveDays,
            entity.KycStatus, entity.KycReason, entity.CoolsOffUntil, entity.Metadata, entity.Stamp.At);
    }
}

public sealed record EntityReply(EntityView Entity);
