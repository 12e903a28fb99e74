using Finova.Core.Foundation;
using Finova.Core.Operations;
using Microsoft.Azure.Functions.Worker;

namespace Finova.Functions.Triggers;

public sealed class BackupTrigger(Writer writer)
{
    /// <summary>At 03:00 in East Africa, after the purge.</summary>
    [Function(nameof(BackUpNightly))]
    public Task BackUpNightly([TimerTrigger("0 0 0 * * *")] TimerInfo timer) => NightlyBackup.StartAsync(writer);
}
