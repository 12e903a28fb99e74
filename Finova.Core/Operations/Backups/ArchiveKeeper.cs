using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Microsoft.Extensions.Logging;

namespace Finova.Core.Operations;

/// <summary>
/// The sweep's care of the archive: it sends what waits on either side, and says how long the ledger has been unprotected.
/// </summary>
[Service]
public sealed class ArchiveKeeper(
    PlainStorage plain, ChangeLog changes, Outbox outbox, Inbox inbox, Writer writer, Clock clock, ILogger<ArchiveKeeper> log,
    IArchive? archive = null)
{
    private const int BatchesPerSweep = 2000, AtOnce = 16;

    public async Task RunAsync()
    {
        if (archive is null) return;
        try
        {
            await outbox.SendAsync(archive);
            await foreach (var names in archive.ListAsync(ArchiveNames.Waiting, "").Take(BatchesPerSweep).Chunk(AtOnce))
                await Task.WhenAll(names.Select(TakeInAsync));
        }
        catch (UnavailableException error)
        {
            log.LogWarning("The archive is left to the next sweep: {Reason}", error.Message);
        }

        var ledger = (await changes.LedgerAsync())!;
        var hasBase = await NightlyBackup.HasBaseAsync(plain, ledger);
        if (!hasBase) await NightlyBackup.StartAsync(writer);
        Telemetry.UnprotectedSeconds.Record(((hasBase ? await outbox.AgeAsync() : clock.RealNow - ledger.Name.At) ?? TimeSpan.Zero)
            .TotalSeconds);
    }

    private async Task TakeInAsync(string name)
    {
        await inbox.TakeFromAsync(archive!, name);
        await changes.CatchUpAsync();
        await archive!.DeleteAsync(ArchiveNames.Waiting, name);
        await inbox.PromptAsync(new Stamp(name));
    }
}
