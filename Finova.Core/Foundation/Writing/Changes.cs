namespace Finova.Core.Foundation;

/// <summary>What a commit will do to one partition.</summary>
internal sealed class Changes(Head head)
{
    public Head Head { get; set; } = head;
    public OrderedDictionary<string, Write> Writes { get; } = [];
    public List<Listing> Listed { get; } = [];
    public List<Listing> Unlisted { get; } = [];

    /// <summary>The keys of written rows that this instance is about to change again. See <see cref="KeptRows"/>.</summary>
    public HashSet<string> WantedAgain { get; } = [];

    /// <summary>The earliest time at which a job written here falls due.</summary>
    public DateTimeOffset? WakeAt { get; private set; }

    public bool HasOversizedRow => Writes.Values.Any(write => write.Json.Length > StoreLimits.MaxRowChars);

    public void Wake(DateTimeOffset at) => WakeAt = WakeAt < at ? WakeAt : at;

    /// <summary>A transaction may name a row only once, so a second change to it merges with the first.</summary>
    public void Stage(Write write)
    {
        var earlier = Writes.GetValueOrDefault(write.Key)?.Kind;
        if (earlier == WriteKind.Insert && write.Kind == WriteKind.Delete) Writes.Remove(write.Key);
        else if (earlier == WriteKind.Insert) Writes[write.Key] = write with { Kind = WriteKind.Insert };
        else if (earlier == WriteKind.Delete && write.Kind == WriteKind.Insert) Writes[write.Key] = write with { Kind = WriteKind.Upsert };
        else Writes[write.Key] = write;
    }

    public bool HasRoomFor(Changes more) =>
        Fit([.. Writes.Values, .. more.Writes.Values], withRedo: more.Head.Redo is not null, spareRows: Turn.Rows);

    /// <summary>One row and some room are kept back for the head. A redo row takes one more, and repeats all the rest.</summary>
    public static bool Fit(IReadOnlyCollection<Write> writes, bool withRedo, int spareRows = 0) =>
        writes.Count + spareRows + (withRedo ? 1 : 0) < StoreLimits.MaxWrites
        && writes.Sum(write => withRedo ? (2 * write.Json.Length) + write.Key.Length : write.Json.Length)
            < StoreLimits.MaxTransactionChars - 32_000;

    public void Absorb(Changes more)
    {
        Head = more.Head;
        foreach (var write in more.Writes.Values) Stage(write);
        WantedAgain.UnionWith(more.WantedAgain);
        Listed.AddRange(more.Listed);
        Unlisted.AddRange(more.Unlisted);
        if (more.WakeAt is { } at) Wake(at);
    }
}
