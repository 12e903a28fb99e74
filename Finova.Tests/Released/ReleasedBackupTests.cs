using System.Text.Json.Nodes;
using Finova.Local.Emulator;
using Finova.Tests.Support;

namespace Finova.Tests.Released;

/// <summary>A backup of any release must restore with this one. When this fails, mend the code: never the backup.</summary>
public sealed class ReleasedBackupTests
{
    [Theory, MemberData(nameof(Release.Versions), MemberType = typeof(Release))]
    public async Task It_restores_into_empty_storage_and_reads_back(string version)
    {
        if (Release.IsBeingRecorded(version)) (await ReleasedBackup.RecordAsync()).Write(version);
        var backup = ReleasedBackup.Read(version);
        await using var archive = await Azurite.StartAsync(null);
        await backup.LoadAsync(archive);

        await using var runner = await RunnerProcess.StartWithAsync(async empty =>
        {
            await File.WriteAllTextAsync(ReleasedBackup.VaultOf(empty), backup.Vault);
            var said = await Terminal.RunAsync("restore", "--storage", empty.ConnectionString, "--from-storage", archive.ConnectionString);
            Assert.Contains("Broken books: 0.", said.Exits(0));
        });

        Assert.NotEmpty(backup.Replies);
        foreach (var (path, then) in backup.Replies)
        {
            var now = (await runner.Api.As(backup.Key).Get(path).Is(200)).ToString();
            Assert.Empty(JsonFacts.Of(JsonNode.Parse(then), path).Except(JsonFacts.Of(JsonNode.Parse(now), path)));
        }
    }
}
