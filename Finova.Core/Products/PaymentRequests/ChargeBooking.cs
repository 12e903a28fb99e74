using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Core.Products;

/// <summary>Books what a provider's status call has confirmed, by the same path as a Lipa Number payment.</summary>
[Service]
public sealed class ChargeBooking(
    Writer writer, Transids transids, PaymentRecorder payments, ChargebackActions chargebacks, CaseQueue cases, Stamps stamps)
{
    /// <summary>The charge's transid is claimed first, so everyone who hears of it books the same payment.</summary>
    public async Task<PaymentRequest> BookAsync(PaymentRequest request, ChargeAnswer answer)
    {
        var claim = await ClaimAsync(request, answer);
        if ((claim.Remittance.Money, answer.Charge!.Cost) is ({ } paid, { } kept) && kept.MovingIn(paid.Currency).IsOk(out var cost, out _))
        {
            await writer.ChangeAsync(request.Book.Partition, transaction =>
                transaction.Start(new BookProviderCost(request.Realm.Mode, claim.Remittance.Transid, cost, $"{request.Provider}")));
        }
        if (claim.Remittance.Money?.Currency != request.Amount.Currency)
        {
            await cases.SuspendAsync(request.Realm.Mode, claim, CaseReason.WrongCurrency);
            return await writer.ChangeAsync(request, (_, latest) => Task.FromResult(latest.PaymentId is not null ? latest
                : latest with { Status = RequestStatus.Exception, Reason = RequestReason.WrongCurrency }));
        }
        return await writer.ChangeAsync(request, async (transaction, latest) =>
        {
            var bill = (await transaction.ReadAsync<Bill>(latest.BillId.RowKey))!;
            var payment = latest.IsPush
                ? await ConfirmPushAsync(transaction, bill, latest, claim)
                : await payments.RecordAsync(transaction, latest.Book, bill, claim, latest.AsCause());
            return latest.PaymentId is not null ? latest
                : latest.PaidBy(payment) with { ProviderReference = answer.ProviderReference ?? latest.ProviderReference };
        });
    }

    /// <summary>A charge that was booked is charged back. One that never was has simply failed.</summary>
    public async Task<PaymentRequest> ReverseAsync(PaymentRequest request, ChargeAnswer answer)
    {
        var claim = await ClaimAsync(request, answer);
        return await writer.ChangeAsync(request, async (transaction, latest) =>
        {
            if (latest.Status == RequestStatus.Exception)
            {
                transaction.Start(new OpenCase(latest.Realm.Mode, CaseReason.ChargeDisputed,
                    $"{latest.Provider} has reversed transid {claim.Remittance.Transid}. Do not assign or refund its money."));
            }
            var id = latest.IsPush ? latest.PaymentId : claim.PaymentId;
            if (id is null || await transaction.ReadAsync<Payment>(id.RowKey) is not { } payment)
                return latest.AfterAnswer(answer with { State = ChargeState.Failed });
            if (payment.Refunded.IsPositive)
            {
                // A provider may call our own refund a reversal. Only a person can tell which this is.
                transaction.Start(new OpenCase(latest.Realm.Mode, CaseReason.ReversalAfterRefund,
                    $"{latest.Provider} says that {payment.Id} in account {latest.Realm.Account} was reversed, and it has refunds."));
                return latest;
            }
            await chargebacks.ReverseAsync(transaction, latest.Realm, payment, $"Reversed by {latest.Provider}");
            return latest.PaymentId == payment.Id
                ? latest with { Status = RequestStatus.Refunded, Reason = RequestReason.Reversed }
                : latest;
        });
    }

    /// <summary>Books a push, unless its TIPs notification has done so already. Gives the payment that holds its money.</summary>
    private async Task<Payment> ConfirmPushAsync(Transaction transaction, Bill bill, PaymentRequest push, TransidClaim claim)
    {
        var pairs = await PushPairs.ReadAsync(transaction, bill);
        var notified = pairs.OfPush(push.Id) ?? pairs.All.FirstOrDefault(pair => pair.Push is null && pair.MayBe.Contains(push.Id));
        var payment = notified is null
            ? await payments.RecordAsync(transaction, push.Book, bill, claim, push.AsCause())
            : (await transaction.ReadAsync<Payment>(notified.PaymentId.RowKey))!;
        pairs.Save((notified ?? new PushPair(payment.Id, Notification: null, Push: null, MayBe: [])) with { Push = push.Id });
        return payment;
    }

    private Task<TransidClaim> ClaimAsync(PaymentRequest request, ChargeAnswer answer)
    {
        var charge = answer.Charge!;
        var remittance = new Remittance(
            charge.Transid, request.Number.Value, charge.Amount, charge.CurrencyCode, RemittanceResult.Success,
            request.Channel == RequestChannel.MobileMoney ? request.Phone : null, request.Channel.Name(),
            answer.ProviderReference ?? request.ProviderReference)
        { Origin = charge.Origin };
        return transids.ClaimOwnAsync(new TransidClaim(stamps.Next(), remittance, new BillAddress(request.Book, request.BillId), null));
    }
}
