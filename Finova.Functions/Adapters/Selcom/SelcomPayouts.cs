using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Functions.Adapters;

/// <summary>Money out: wallet cash-in and Qwiksend. Selcom never calls back, so an open payout is decided by queries.</summary>
public sealed class SelcomPayouts(SelcomGateway gateway, Settings settings) : IPayoutRail
{
    public string Name => PayoutSettings.Selcom;

    /// <summary>Selcom asks for three minutes before a status query, and between two.</summary>
    public TimeSpan ShortestWait => TimeSpan.FromMinutes(3);

    public bool IsConfigured => gateway.IsConfigured && settings.Selcom.Pin is not null;

    public async Task<RailAnswer> SubmitAsync(PayoutOrder order)
    {
        // A merchant's retry comes here even while Selcom is silent. Only Selcom's word that it has no such transid lets it go again.
        if (order.IsResend && await QueryAsync(order) is not RailAnswer.HasNot and var known) return known;
        if (!CodeOf(order).IsOk(out var code, out var refusal)) return new RailAnswer.HasNot(refusal.Message);

        var (selcom, to) = (settings.Selcom, order.Destination!);
        var reply = await (IsToWallet(order)
            ? gateway.PostAsync("/v1/walletcashin/process", SelcomGateway.MoneyDeadline,
                ("transid", order.Reference), ("utilitycode", code), ("utilityref", to.Msisdn!.Digits), ("amount", order.Amount),
                ("vendor", selcom.Vendor), ("pin", selcom.Pin), ("msisdn", selcom.SenderMsisdn))
            : gateway.PostAsync("/v1/qwiksend/process", SelcomGateway.MoneyDeadline,
                ("transid", order.Reference), ("recipientFiCode", code), ("recipientAccount", SelcomCodes.AccountOf(to)),
                ("recipientName", to.BankAccountName), ("senderAccount", selcom.SenderAccount), ("senderName", selcom.SenderName),
                ("amount", order.Amount), ("vendor", selcom.Vendor), ("pin", selcom.Pin), ("msisdn", selcom.SenderMsisdn),
                ("purpose", selcom.Purpose), ("remarks", order.Reference)));
        var outcome = reply.ToCommand(order.Reference);
        return outcome == SelcomOutcome.Failed ? new RailAnswer.HasNot(reply.Explanation) : AnswerOf(order, reply, outcome);
    }

    public async Task<RailAnswer> QueryAsync(PayoutOrder order)
    {
        // Its only send was refused here, so Selcom has never heard of it.
        if (order is { IsResend: false, IsAcknowledged: false } && CodeOf(order).Refusal is { } refusal)
            return new RailAnswer.HasNot(refusal.Message);
        var reply = await gateway.GetAsync(
            IsToWallet(order) ? "/v1/walletcashin/query" : "/v1/qwiksend/query", SelcomGateway.QueryDeadline, ("transid", order.Reference));
        return AnswerOf(order, reply, reply.ToQuery(order.Reference));
    }

    private static bool IsToWallet(PayoutOrder order) => order.Destination?.SettlementMethod == SettlementMethod.MobileMoney;

    private static Result<string> CodeOf(PayoutOrder order) =>
        order.Amount.Currency != Currency.Tzs ? Refusal.BadValue("Selcom pays only in TZS.")
        : order.Destination is { } to ? SelcomCodes.Of(to)
        : Refusal.BadValue("Selcom needs a wallet or a bank account to pay.");

    private static RailAnswer AnswerOf(PayoutOrder order, SelcomReply reply, SelcomOutcome outcome)
    {
        return outcome switch
        {
            SelcomOutcome.Success => Has(ReportedStatus.Paid),
            SelcomOutcome.InProgress => Has(ReportedStatus.Pending),
            SelcomOutcome.Failed => Has(ReportedStatus.Failed, reply.Explanation),
            SelcomOutcome.Ambiguous => new RailAnswer.Unclear(reply.Explanation, IsAcknowledged: true),
            SelcomOutcome.NotFound when order.IsAcknowledged =>
                new RailAnswer.Unclear("Selcom had this payout, and now does not find it. Ask its helpdesk."),
            SelcomOutcome.NotFound => new RailAnswer.HasNot("Selcom never got it."),
            _ => new RailAnswer.Unclear(reply.Explanation),
        };

        RailAnswer Has(ReportedStatus status, string? reason = null) => new RailAnswer.Has(
            new PayoutReport { Reference = order.Reference, Status = status, ProviderReference = reply.Reference, Reason = reason });
    }
}
