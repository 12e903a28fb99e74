using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

/// <summary>Keeps payment requests in step with the payments and refunds that the ledger books.</summary>
[Service]
public sealed class RequestFollowUps : IPaymentRequests
{
    public Task<PushMatch> MatchAsync(Transaction transaction, Bill bill, TransidClaim notified) =>
        PushMatching.MatchAsync(transaction, bill, notified);

    public async Task UnmatchAsync(Transaction transaction, Bill bill, TransidClaim notified)
    {
        var pairs = await PushPairs.ReadAsync(transaction, bill);
        if (pairs.OfNotification(notified.Id) is { } pair) pairs.Save(pair with { Notification = null });
    }

    public void FollowAmountDue(Transaction transaction, Realm realm, Bill bill) =>
        transaction.Start(new FollowAmountDue(realm, bill.Id, bill.Number));

    /// <summary>A request is refunded while paid refunds have left nothing of its payment but the fee.</summary>
    public async Task FollowRefundAsync(Transaction transaction, Payout refund)
    {
        if (await transaction.ReadAsync<Payment>(refund.Refund!.PaymentId.RowKey) is not { PaymentRequestId: { } id } payment) return;
        transaction.Put(payment.Id.RowKey, payment = payment with { RefundsUnderWay = payment.RefundsUnderWay.Without(refund.Id) });
        if (await transaction.ReadAsync<PaymentRequest>(id.RowKey) is not { } request
            || request.PaymentId != payment.Id || request.Reason == RequestReason.Reversed)
        {
            return;
        }
        var isWhole = !(payment.Amount - payment.Refunded - payment.Fee).RoundDownToPayable().IsPositive;
        if (isWhole && payment is { RefundsUnderWay: null, Refunded.IsPositive: true })
            await transaction.SaveAsync(request, request with { Status = RequestStatus.Refunded });
        else if (!isWhole && request.Status == RequestStatus.Refunded)
            await transaction.SaveAsync(request, request.PaidBy(payment));
    }
}
