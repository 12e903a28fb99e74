namespace Finova.Core.Foundation;

/// <summary>Keeps in the ledger what the archive could not be sent, until the sweep has sent it.</summary>
[Service]
public sealed class Outbox(PlainStorage plain, Stamps stamps, Clock clock)
{
    private const string Prefix = "outbox:";
    private const int PieceBytes = 300_000, RowsPerRound = 50, MaxRounds = 100;

    /// <summary>After this, pieces that lack their fellows belong to a write that failed.</summary>
    private static readonly TimeSpan LongestWrite = TimeSpan.FromMinutes(10);

    /// <param name="content">Null for a blob that the ledger's account has, which need only be copied.</param>
    public async Task KeepAsync(string container, string name, byte[]? content)
    {
        var (id, pieces) = (stamps.Next(), content?.Chunk(PieceBytes).ToList() ?? [[]]);
        foreach (var (index, bytes) in pieces.Index())
        {
            await plain.Store.UpsertAsync(LedgerName.Home, KeyOf(id, index),
                new Piece(id, container, name, pieces.Count, content is null ? null : bytes));
        }
    }

    /// <summary>How long the oldest thing has waited. Null if nothing waits.</summary>
    public async Task<TimeSpan?> AgeAsync() =>
        await plain.Store.ReadRangeAsync(LedgerName.Home, KeyRange.Prefix(Prefix), 1) is [var oldest]
            ? clock.Now - oldest.As<Piece>().Id.At : null;

    public async Task SendAsync(IArchive archive)
    {
        var from = Prefix;
        for (var round = 0; round < MaxRounds; round++)
        {
            var rows = await plain.Store.ReadRangeAsync(LedgerName.Home, new(from, Prefix + KeyRange.End), RowsPerRound);
            await Task.WhenAll(rows.Select(row => row.As<Piece>()).DistinctBy(piece => piece.Id).Select(piece =>
                SendAsync(archive, piece)));
            if (rows.Count < RowsPerRound) return;
            from = rows[^1].Key + "!";
        }
    }

    private static string KeyOf(Stamp id, int index) => FormattableString.Invariant($"{Prefix}{id}:{index:D3}");

    private async Task SendAsync(IArchive archive, Piece first)
    {
        var rows = await plain.Store.ReadRangeAsync(LedgerName.Home, KeyRange.Prefix($"{Prefix}{first.Id}:"), first.Count);
        if (rows.Count < first.Count && clock.Now - first.Id.At < LongestWrite) return;
        if (first.Bytes is null && await plain.Blobs.ReadAsync(first.Container, first.Name) is { } file)
            await archive.WriteAsync(first.Container, first.Name, file);
        else if (first.Bytes is not null && rows.Count == first.Count)
            await archive.AddAsync(first.Container, first.Name, [.. rows.SelectMany(row => row.As<Piece>().Bytes!)]);
        await plain.Store.CommitAsync(LedgerName.Home, [.. rows.Select(row => new Write(WriteKind.Delete, row.Key))]);
    }

    private sealed record Piece(Stamp Id, string Container, string Name, int Count, byte[]? Bytes);
}
