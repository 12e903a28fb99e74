using Microsoft.Azure.Functions.Worker;

namespace Finova.Functions.Triggers;

public sealed class Activities(Deliveries deliveries)
{
    [Function(nameof(AttemptWebhook))]
    public async Task<NextStep> AttemptWebhook([ActivityTrigger] string round) =>
        new((await deliveries.StepAsync(Stored.Parse<WebhookRound>(round)))?.TotalMilliseconds);
}
