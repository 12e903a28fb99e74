using DurableTask.Core.Exceptions;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Products;
using Microsoft.DurableTask;
using Microsoft.DurableTask.Client;

namespace Finova.Functions.Triggers;

public sealed class DurableOrchestrations(DurableTaskClient client) : IOrchestrations
{
    /// <summary>Matches <c>defaultVersion</c> in host.json. An orchestrator that changes its calls must branch on it.</summary>
    public const string Version = "1";

    public Task StartAsync(IRound round) => round switch
    {
        WebhookRound webhook =>
            StartAsync(nameof(Orchestrators.RetryWebhook), $"webhook-{webhook.WebhookId}-{webhook.Round}", Stored.Json(webhook)),
        PayoutRound payout => StartAsync(nameof(Orchestrators.RunPayout), $"{payout.PayoutId}-{payout.Round}", Stored.Json(payout)),
        FiscalRound fiscal => StartAsync(nameof(Orchestrators.RetryReceipts), $"fiscal-{fiscal.Book}-{fiscal.Round}", Stored.Json(fiscal)),
        _ => throw new ArgumentException($"{round.GetType().Name} has no orchestrator.", nameof(round)),
    };

    private async Task StartAsync(string orchestrator, string instanceId, string input)
    {
        // A status left out of this list could be replaced, and a running instance would be terminated for it.
        var options = new StartOrchestrationOptions(instanceId) { Version = Version }
            .WithDedupeStatuses([.. StartOrchestrationOptionsExtensions.ValidDedupeStatuses]);
        try
        {
            await client.ScheduleNewOrchestrationInstanceAsync(orchestrator, input, options);
        }
        catch (OrchestrationAlreadyExistsException)
        {
            // It is running, or has run.
        }
    }
}
