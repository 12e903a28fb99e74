using System.Text;
using Finova.Core.Foundation;

namespace Finova.Core.Products;

/// <summary>An import's lines in Blob storage. Each part is stored as it was read, and again once it has been issued.</summary>
[Service]
public sealed class ImportParts(IBlobs blobs)
{
    public const string Container = "imports";

    /// <summary>Few enough to be issued well within the time after which the sweep would take the part over.</summary>
    public const int Size = 200;

    /// <summary>How many parts are read or written side by side.</summary>
    public const int AtOnce = 8;

    public Task WriteAsync(Import import, int part, bool isDone, IReadOnlyList<ImportLine> lines) =>
        blobs.WriteAsync(Container, NameOf(import, part, isDone), Encoding.UTF8.GetBytes(Stored.Json(new Part(lines))));

    /// <summary>Null if it is gone, as it is after a restore into another account.</summary>
    public async Task<IReadOnlyList<ImportLine>?> ReadAsync(Import import, int part)
    {
        var name = NameOf(import, part, isDone: part < import.PartsDone);
        if (await blobs.ReadAsync(Container, name) is not { } bytes) return null;
        var stored = Stored.Parse<Part>(Encoding.UTF8.GetString(bytes));
        return Stored.IfKnown(stored.Lines, stored.Format, $"Blob {name}");
    }

    /// <summary>In the file's order, holding one part at a time.</summary>
    public async IAsyncEnumerable<ImportLine> AllAsync(Import import)
    {
        for (var part = 0; part < import.Parts; part++)
        {
            // A file that is cut off can be noticed. One that quietly lacks some rows cannot.
            var lines = await ReadAsync(import, part) ?? throw new InvalidOperationException($"Part {part} of {import.Id} is gone.");
            foreach (var line in lines) yield return line;
        }
    }

    private static string NameOf(Import import, int part, bool isDone) =>
        FormattableString.Invariant($"{import.Realm}/{import.Id}/{part:D3}-{(isDone ? "done" : "read")}.json");

    private sealed record Part(IReadOnlyList<ImportLine> Lines, int Format = Write.CurrentFormat);
}
