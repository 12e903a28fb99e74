using System.Text.Encodings.Web;
using System.Text.Json;
using Azure.Storage.Blobs;
using Finova.Core.Foundation;
using Finova.Local.Emulator;
using Finova.Tests.Ledger;
using Finova.Tests.Support;

namespace Finova.Tests.Released;

/// <summary>The blobs from which a release's ledger can be restored, and what its API said of that ledger.</summary>
/// <param name="Blobs">By container and name, with a slash between.</param>
/// <param name="Vault">The runner's file of secrets, which no backup holds.</param>
/// <param name="Replies">By path.</param>
public sealed record ReleasedBackup(Dictionary<string, byte[]> Blobs, string Vault, string Key, Dictionary<string, string> Replies)
{
    private static readonly JsonSerializerOptions Options =
        new() { WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static ReleasedBackup Read(string version) => JsonSerializer.Deserialize<ReleasedBackup>(File.ReadAllText(PathOf(version)));

    /// <summary>A backup, and a log of what came after it.</summary>
    public static async Task<ReleasedBackup> RecordAsync()
    {
        await using var archive = await Azurite.StartAsync(null);
        await using var runner = await RunnerProcess.StartAsync(600, ("Finova__Archive__ConnectionString", archive.ConnectionString));
        await runner.Storage.Get<ChangeLog>().JoinAsync();
        await using var school = await Merchant.CreateAsync(runner);
        var before = await school.Pay(await school.Issue());
        await school.Webhook(before);
        (await Terminal.RunAsync("backup", "--data", runner.DataFolder)).Exits(0);

        var alias = await school.Issue();
        var after = await school.Pay(alias, "200000");
        await school.Webhook(after);
        string[] paths =
        [
            $"/v1/settlements/{(await school.Settle())["id"]}/", $"/v1/payments/{before["id"]}/", $"/v1/payments/{after["id"]}/",
            $"/v1/till-aliases/{alias}/", "/v1/balances/?entity_id=ST-MARYS",
        ];
        Dictionary<string, string> replies = [];
        foreach (var path in paths) replies[path] = (await school.Api.Get(path).Is(200)).ToString();
        await runner.TerminateAsync();

        var (service, blobs) = (new BlobServiceClient(archive.ConnectionString), new Dictionary<string, byte[]>());
        foreach (var container in service.GetBlobContainers().Select(one => service.GetBlobContainerClient(one.Name)))
        {
            foreach (var name in container.GetBlobs().Select(blob => blob.Name))
                blobs[$"{container.Name}/{name}"] = (await container.GetBlobClient(name).DownloadContentAsync()).Value.Content.ToArray();
        }
        return new(blobs, await File.ReadAllTextAsync(VaultOf(runner)), school.Api.Key, replies);
    }

    public static string VaultOf(RunnerProcess runner) => Path.Combine(runner.DataFolder, "secrets.json");

    public void Write(string version) => File.WriteAllText(PathOf(version), JsonSerializer.Serialize(this, Options) + "\n");

    public async Task LoadAsync(Azurite storage)
    {
        foreach (var (path, bytes) in Blobs)
        {
            var container = new BlobContainerClient(storage.ConnectionString, path.Split('/')[0]);
            await container.CreateIfNotExistsAsync();
            await container.UploadBlobAsync(path.Split('/', 2)[1], new BinaryData(bytes));
        }
    }

    private static string PathOf(string version) => Repository.PathOf($"Finova.Tests/Released/Backups/{version}.json");
}
