using System.Globalization;
using System.Text;
using Finova.Core.Foundation;

namespace Finova.Core.Operations;

/// <summary>Where a page of findings begins: the step that made the first, and its place among that step's.</summary>
public sealed record FindingPlace(int Step, int Index);

public sealed record FindingPage(IReadOnlyList<(FindingPlace Place, Finding Finding)> Items, FindingPlace? Next);

/// <summary>
/// A reconciliation's file, rows and findings in Blob storage. A read gives null if the blob is gone, as after a restore.
/// </summary>
[Service]
public sealed class ReconciliationParts(IBlobs blobs, IStore store, Stamps stamps)
{
    public const string Container = "reconciliations";

    /// <summary>Few enough rows to be looked up well within the time after which the sweep would take the step over.</summary>
    public const int Size = 200, PageSize = 50;

    public static readonly Refusal Gone = Refusal.InvalidState("This statement is no longer stored. Upload it again.");

    public async Task<FindingPage> PageAsync(ReconciliationRun run, FindingKind kind, FindingPlace from)
    {
        List<(FindingPlace Place, Finding Finding)> items = [];
        var range = new KeyRange(KeyOf(run, kind, from.Step), PrefixOf(run, kind) + KeyRange.End);
        foreach (var row in await store.ReadRangeAsync(ReconciliationRun.PartitionOf(run.Mode), range, PageSize + 2))
        {
            var pointer = row.As<Pointer>();
            items.AddRange((await ReadAsync<Finding>(run, pointer.Blob) ?? []).Index().Skip(pointer.Step == from.Step ? from.Index : 0)
                .Select(one => (new FindingPlace(pointer.Step, one.Index), one.Item)));
            if (items.Count > PageSize) return new(items[..PageSize], items[PageSize].Place);
        }
        return new(items, null);
    }

    internal Task WriteFileAsync(ReconciliationRun run, byte[] file) => blobs.WriteAsync(Container, FileOf(run), file);

    internal Task<byte[]?> ReadFileAsync(ReconciliationRun run) => blobs.ReadAsync(Container, FileOf(run));

    internal async Task WriteRowsAsync(ReconciliationRun run, List<AggregatorRow> rows)
    {
        foreach (var some in rows.Chunk(Size).Index().Chunk(8))
            await Task.WhenAll(some.Select(part => WriteAsync(run, $"rows-{Padded(part.Index)}", part.Item)));
        await WriteAsync(run, "transids", rows.Select(row => row.Transid).OfType<string>().ToList());
    }

    internal Task<IReadOnlyList<AggregatorRow>?> ReadRowsAsync(ReconciliationRun run) =>
        ReadAsync<AggregatorRow>(run, $"rows-{Padded(run.Steps)}");

    internal Task<IReadOnlyList<string>?> ReadTransidsAsync(ReconciliationRun run) => ReadAsync<string>(run, "transids");

    /// <summary>
    /// Gives the row that makes them count. Two tries of a step may find different things, so each has its own blob, and the
    /// commit picks the one that its totals came from.
    /// </summary>
    internal async Task<(string Key, Pointer Pointer)> WriteFindingsAsync(
        ReconciliationRun run, FindingKind kind, IReadOnlyList<Finding> found)
    {
        var name = $"{kind.Name()}-{Padded(run.Steps)}-{stamps.Next()}";
        await WriteAsync(run, name, found);
        return (KeyOf(run, kind, run.Steps), new Pointer(run.Steps, name));
    }

    private static string Padded(int step) => step.ToString("D10", CultureInfo.InvariantCulture);

    private static string PrefixOf(ReconciliationRun run, FindingKind kind) => $"found:{run.Id}:{kind.Name()}:";

    private static string KeyOf(ReconciliationRun run, FindingKind kind, int step) => PrefixOf(run, kind) + Padded(step);

    private static string FileOf(ReconciliationRun run) => $"{run.Mode.Name()}/{run.FileId}/statement";

    private static string PathOf(ReconciliationRun run, string name) => $"{run.Mode.Name()}/{run.Id}/{name}.json";

    private Task WriteAsync<T>(ReconciliationRun run, string name, IReadOnlyList<T> items) =>
        blobs.WriteAsync(Container, PathOf(run, name), Encoding.UTF8.GetBytes(Stored.Json(new Part<T>(items))));

    private async Task<IReadOnlyList<T>?> ReadAsync<T>(ReconciliationRun run, string name)
    {
        if (await blobs.ReadAsync(Container, PathOf(run, name)) is not { } bytes) return null;
        var stored = Stored.Parse<Part<T>>(Encoding.UTF8.GetString(bytes));
        return Stored.IfKnown(stored.Items, stored.Format, $"Blob {PathOf(run, name)}");
    }

    internal sealed record Pointer(int Step, string Blob);

    private sealed record Part<T>(IReadOnlyList<T> Items, int Format = Write.CurrentFormat);
}
