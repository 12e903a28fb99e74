using System.Text.Encodings.Web;
using System.Text.Json;
using Finova.Tests.Support;

namespace Finova.Tests.Released;

/// <summary>What a release stored, and what its API said of that.</summary>
/// <param name="Replies">By path, for things that do not change with time.</param>
/// <param name="Paths">Other paths that answered 200.</param>
public sealed record Release(StorageDump Storage, string Key, Dictionary<string, string> Replies, List<string> Paths, InFlight InFlight)
{
    private static readonly string Root = Repository.PathOf("Finova.Tests/Released/Versions");
    private static readonly JsonSerializerOptions Options =
        new() { WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static TheoryData<string> Versions => [.. Directory.GetDirectories(Root).Select(Path.GetFileName)];

    public static bool IsBeingRecorded(string version) => Environment.GetEnvironmentVariable("FINOVA_RECORD_RELEASE") == version;

    public static string PathOf(string version, string file) => Path.Combine(Root, version, file);

    public static Release Read(string version) => JsonSerializer.Deserialize<Release>(File.ReadAllText(PathOf(version, "data.json")));

    public void Write(string version)
    {
        Directory.CreateDirectory(PathOf(version, ""));
        File.WriteAllText(PathOf(version, "data.json"), JsonSerializer.Serialize(this, Options) + "\n");
        File.WriteAllLines(PathOf(version, "shapes.txt"), StoredKinds.Shapes());
        File.Copy(Repository.PathOf("docs/openapi.json"), PathOf(version, "openapi.json"), overwrite: true);
    }
}

/// <summary>The work that was under way when the release's runner was killed, in an account of its own.</summary>
/// <param name="Transid">Of a notification that was acknowledged, and not yet booked.</param>
public sealed record InFlight(string Key, string Secret, string WebhookId, string SettlementId, string Transid, string Email);
