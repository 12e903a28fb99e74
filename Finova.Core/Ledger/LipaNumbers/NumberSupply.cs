using System.Globalization;
using Finova.Core.Foundation;

namespace Finova.Core.Ledger;

/// <summary>
/// Hands out unused numbers. An instance takes them from a range in blocks, and loses the rest of its block when it stops.
/// </summary>
[Service]
public sealed class NumberSupply(IStore store, IBlobs blobs, Writer writer, Settings settings, Hosting hosting)
{
    private const int TestBlock = 50, LiveBlock = 5, MaxRefills = 1000;

    /// <summary>How far ahead numbers are logged: what can be issued while the archive is down, and what a restore may waste.</summary>
    private const int TestLead = 2000, LiveLead = 200;

    private const string AddedKey = "added";
    private static readonly Partition Ranges = new(Table.Platform, "lipa-numbers");
    private readonly Dictionary<Mode, Queue<int>> _inHand = new() { [Mode.Test] = [], [Mode.Live] = [] };
    private Batcher<Mode, Done, bool>? _refills;

    public async Task<Result<LipaNumber>> NextAsync(Mode mode)
    {
        for (var refills = 0; refills < MaxRefills; refills++)
        {
            lock (_inHand)
            {
                if (_inHand[mode].TryDequeue(out var serial)) return LipaNumber.FromSerial(serial);
                _refills ??= new((wanted, waiting) => RefillAsync(wanted, waiting.Count), int.MaxValue);
            }
            if (!await _refills.AddAsync(mode, default)) break;
        }
        return (await StockAsync(mode)).Ranges.Count == 0
            ? Refusal.Invalid("provider_not_configured", "This Finova has no source of live Lipa Numbers yet.")
            : Refusal.Invalid("numbers_exhausted", "Finova has run out of Lipa Numbers. Its staff must add a range.");
    }

    public async Task<NumberStock> StockAsync(Mode mode)
    {
        var toSkip = (await store.ReadAsync<Skip>(Ranges, SkipKeyOf(mode)))?.Count ?? 0;
        List<(NumberRange, int)> stock = [];
        foreach (var range in RangesOf(mode, await store.ReadAsync<NumberRange[]>(Ranges, AddedKey)))
        {
            var left = Math.Max(
                0, range.Last + 1 - ((await store.ReadAsync<Progress>(Ranges, RowKeyOf(mode, range)))?.Next ?? range.First));
            stock.Add((range, Math.Max(0, left - toSkip)));
            toSkip = Math.Max(0, toSkip - left);
        }
        return new NumberStock(stock);
    }

    /// <summary>For staff. It is used after those in the settings.</summary>
    public Task<Result<NumberRange>> AddAsync(NumberRange range) => writer.WriteAsync<NumberRange>(Ranges, async transaction =>
    {
        if (!hosting.IsLocal && range.NeedsAcquirerId(settings))
            return Refusal.BadField("range", "does not look like Selcom's, so Finova__LipaNumbers__AcquirerId must first say whose it is");
        var added = await transaction.ReadAsync<NumberRange[]>(AddedKey) ?? [];
        if (Held(added).FirstOrDefault(held => held.First <= range.Last && range.First <= held.Last) is { } overlapped)
            return Refusal.BadField("range", $"overlaps {overlapped.First}-{overlapped.Last}");
        transaction.Put<NumberRange[]>(AddedKey, [.. added, range]);
        return range;
    });

    /// <summary>
    /// For a restore that cannot know what was issued. Whoever restores may not know the ranges, so the count is stored, and the next
    /// refill passes over that many.
    /// </summary>
    /// <param name="retiresLiveRanges">Gives up the rest of each live range that was in use, since no count is sure to be enough.</param>
    internal Task SkipAsync(int count, bool retiresLiveRanges) => writer.ChangeAsync(Ranges, async transaction =>
    {
        foreach (var key in Enum.GetValues<Mode>().Select(SkipKeyOf))
            transaction.Put(key, new Skip(checked(count + ((await transaction.ReadAsync<Skip>(key))?.Count ?? 0))));
        var inUse = retiresLiveRanges ? await transaction.ReadCommittedAsync(KeyRange.Prefix(PrefixOf(Mode.Live)), 50) : [];
        foreach (var row in inUse.Where(row => row.Key != RowKeyOf(Mode.Live, NumberRange.Simulated)))
            transaction.Put(row.Key, new Progress(int.MaxValue));
    });

    /// <summary>
    /// For a restore: goes on after all that the log allowed, and all that the old tables have issued, if they can be read.
    /// </summary>
    /// <returns>Whether either knew of any number.</returns>
    internal async Task<bool> CatchUpAsync(IBlobs? log, IStore? oldTables)
    {
        Dictionary<string, int> ends = [];
        await foreach (var name in log?.ListAsync(ArchiveNames.Numbers, "") ?? AsyncEnumerable.Empty<string>())
            Note(name[..name.IndexOf('/')].Replace('-', ':'), int.Parse(name[(name.IndexOf('/') + 1)..], CultureInfo.InvariantCulture));
        try
        {
            foreach (var row in oldTables is null ? [] : await oldTables.ReadRangeAsync(Ranges, KeyRange.Prefix("range:"), 1000))
                Note(row.Key, row.As<Progress>().Next);
        }
        catch (UnavailableException)
        {
            // They are as a rule what was lost.
        }
        foreach (var (key, end) in ends)
        {
            await writer.ChangeAsync(Ranges, async transaction =>
                transaction.Put(key, new Progress(Math.Max(end, (await transaction.ReadAsync<Progress>(key))?.Next ?? 0))));
        }
        return ends.Count > 0;

        void Note(string key, int end) => ends[key] = Math.Max(end, ends.GetValueOrDefault(key));
    }

    private static string SkipKeyOf(Mode mode) => $"skip:{mode.Name()}";

    private static string PrefixOf(Mode mode) => $"range:{mode.Name()}:";

    private static string RowKeyOf(Mode mode, NumberRange range) => $"{PrefixOf(mode)}{range.First}";

    private NumberRange[] Held(NumberRange[]? added) => [.. NumberRange.ParseList(settings.LipaNumbers.LiveRanges).Value, .. added ?? []];

    private NumberRange[] RangesOf(Mode mode, NumberRange[]? added) =>
        mode == Mode.Test ? [NumberRange.Test]
        : Held(added) is [_, ..] held ? held
        : hosting.IsLocal && settings.Selcom.Url is null ? [NumberRange.Simulated]
        : [];

    private async Task<bool> RefillAsync(Mode mode, int waiting)
    {
        lock (_inHand)
        {
            if (_inHand[mode].Count >= waiting) return true;
        }
        // Live numbers are scarce, so an instance holds few.
        var size = Math.Max(waiting, mode == Mode.Live ? LiveBlock : TestBlock);
        var block = await writer.WriteAsync<int[]>(Ranges, async transaction =>
        {
            var toSkip = (await transaction.ReadAsync<Skip>(SkipKeyOf(mode)))?.Count ?? 0;
            foreach (var range in RangesOf(mode, await transaction.ReadAsync<NumberRange[]>(AddedKey)))
            {
                var (next, logged) = await transaction.ReadAsync<Progress>(RowKeyOf(mode, range)) ?? new(range.First);
                var left = range.Last + 1 - next;
                if (left <= 0) continue;
                var skipped = Math.Min(toSkip, left);
                var count = Math.Min(size, left - skipped);
                if (skipped > 0) transaction.Put(SkipKeyOf(mode), new Skip(toSkip -= skipped));
                var end = next + skipped + count;
                transaction.Put(RowKeyOf(mode, range), new Progress(end, await LogAheadAsync(mode, range, end, logged)));
                if (count > 0) return Enumerable.Range(next + skipped, count).ToArray();
            }
            return Array.Empty<int>();
        });
        lock (_inHand)
        {
            foreach (var serial in block.Value) _inHand[mode].Enqueue(serial);
            return _inHand[mode].Count > 0;
        }
    }

    /// <summary>No number is handed out until the log, which outlives the tables, allows it. Gives how far it now allows.</summary>
    private async Task<int> LogAheadAsync(Mode mode, NumberRange range, int end, int logged)
    {
        var lead = mode == Mode.Live ? LiveLead : TestLead;
        if (logged - end >= lead / 2) return logged;
        try
        {
            await blobs.WriteAsync(ArchiveNames.Numbers,
                FormattableString.Invariant($"{RowKeyOf(mode, range).Replace(':', '-')}/{end + lead}"), []);
            return end + lead;
        }
        catch (UnavailableException) when (end <= logged)
        {
            return logged;
        }
    }

    /// <param name="Logged">Numbers below it are in the log.</param>
    private sealed record Progress(int Next, int Logged = 0);

    private sealed record Skip(int Count);
}
