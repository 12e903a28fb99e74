using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Products;
using Microsoft.Azure.Functions.Worker;

namespace Finova.Functions.Triggers;

public sealed class Activities(WebhookDriver deliveries, PayoutDriver payouts, FiscalDriver fiscal)
{
    [Function(nameof(AttemptWebhook))]
    public async Task<NextStep> AttemptWebhook([ActivityTrigger] string round) =>
        new((await deliveries.StepAsync(Stored.Parse<WebhookRound>(round)))?.TotalMilliseconds);

    [Function(nameof(StepPayout))]
    public async Task<NextStep> StepPayout([ActivityTrigger] string round) =>
        new((await payouts.StepAsync(Stored.Parse<PayoutRound>(round)))?.TotalMilliseconds);

    [Function(nameof(UploadReceipts))]
    public async Task<NextStep> UploadReceipts([ActivityTrigger] string round) =>
        new((await fiscal.StepAsync(Stored.Parse<FiscalRound>(round)))?.TotalMilliseconds);
}
