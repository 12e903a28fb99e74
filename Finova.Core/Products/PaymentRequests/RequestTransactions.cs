using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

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
            if (request is { Status: RequestStatus.Canceled, OwnsBill: true, Reason: not RequestReason.BillChanged }
                && !(await transaction.ReadBillAsync(request.BillId)).IsShared)
            {
                await transaction.CloseBillAsync(request.BillId);
            }
        }
        transaction.Put(request.Id.RowKey, request);
        return request;
    }

    public static PaymentRequest PaidBy(this PaymentRequest request, Payment payment) => request with
    {
        Status = payment.Amount == request.Amount ? RequestStatus.Succeeded : RequestStatus.Mispaid,
        Reason = null,
        Error = null,
        PaymentId = payment.Id,
    };
}
