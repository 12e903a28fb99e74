namespace Finova.Core.PaymentRequests;

/// <summary>Stores a payment request together with all that follows from its new state.</summary>
internal static class RequestTransactions
{
    /// <summary>Changes the request as it now is, which may be later than the one in hand.</summary>
    public static async Task<PaymentRequest> ChangeAsync(
        this Writer writer, PaymentRequest request, Func<Transaction, PaymentRequest, Task<PaymentRequest>> change) =>
        (await writer.WriteAsync<PaymentRequest>(request.Book.Partition, async transaction =>
        {
            var latest = (await transaction.ReadAsync<PaymentRequest>(request.Id.RowKey))!;
            return await transaction.SaveAsync(latest, await change(transaction, latest));
        }, request.Id.RowKey)).Value;

    /// <summary>A new status has its event, and a poll soon after, which plans the polls that follow.</summary>
    public static async Task<PaymentRequest> SaveAsync(this Transaction transaction, PaymentRequest? before, PaymentRequest request)
    {
        if (request.Status != before?.Status)
        {
            request = request with { Polling = request.Polling.Anew() with { Round = request.Polling.Round + 1 } };
            transaction.Start(new PollRequest(request.Id, request.Polling.Round, IsFirst: true));
            transaction.Publish(
                request.Realm, request.AppId, $"payment_request.{request.Status.Name()}", PaymentRequestView.Of(request),
                request.WebhookUrl);
            if (request is { Status: RequestStatus.Canceled, OwnsBill: true }
                && await transaction.ReadAsync<Bill>(request.BillId.RowKey) is { IsShared: false } bill
                && bill.Close(transaction.Now).IsOk(out var closed, out _))
            {
                transaction.Put(closed.Id.RowKey, closed);
            }
        }
        transaction.Put(request.Id.RowKey, request);
        return request;
    }

    /// <summary>
    /// For a refund that has been paid or has come back. A request is refunded while paid refunds have left nothing of its payment
    /// but the fee.
    /// </summary>
    public static async Task FollowRefundAsync(this Transaction transaction, Payout refund)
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

    public static PaymentRequest PaidBy(this PaymentRequest request, Payment payment) => request with
    {
        Status = payment.Amount == request.Amount ? RequestStatus.Succeeded : RequestStatus.Mispaid,
        Reason = null,
        Error = null,
        PaymentId = payment.Id,
    };
}
