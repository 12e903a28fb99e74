using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Core.Products;

[StoredAs("follow_amount_due")]
public sealed record FollowAmountDue(Realm Realm, ObjectId BillId, LipaNumber Number) : Job;

/// <summary>
/// Brings a bill's open requests into line after a correction. No provider can change a prompt or a page that is out, so such a
/// request is canceled. If the customer pays it all the same, that money still counts on the bill.
/// </summary>
[Service]
public sealed class OutdatedRequestDriver(Lists lists, Writer writer) : IJobHandler<FollowAmountDue>
{
    public async Task RunAsync(FollowAmountDue job, JobRun run)
    {
        var query = new PageQuery { Limit = 100 };
        var requests = Lists.AllAsync(query, () => lists.PageAsync<PaymentRequest>(RequestFinder.ByNumber(job.Realm, job.Number), query));
        await foreach (var request in requests.Where(one => one.IsOpen))
        {
            await writer.ChangeAsync(request, async (transaction, latest) =>
                Following(latest, (await transaction.ReadBillAsync(job.BillId)).AmountDue.RoundUpToPayable()));
        }
        await run.FinishAsync();
    }

    /// <summary>One that is processing has been approved by the customer, and is left to end.</summary>
    private static PaymentRequest Following(PaymentRequest request, Money due) => request.Status switch
    {
        RequestStatus.Incomplete when due.IsPositive => request with { Amount = due },
        RequestStatus.Incomplete or RequestStatus.Pending when request.Amount != due =>
            request with { Status = RequestStatus.Canceled, Reason = RequestReason.BillChanged },
        _ => request,
    };
}
