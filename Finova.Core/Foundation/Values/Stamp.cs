namespace Finova.Core.Foundation;

/// <summary>A unique id that sorts by time: nine characters of milliseconds, then eleven of chance.</summary>
public sealed record Stamp(string Value) : IText<Stamp>
{
    public const int Length = 20;
    private const int TimeLength = 9;
    private const long LastMillisecond = (1L << (5 * TimeLength)) - 1;

    public DateTimeOffset At => DateTimeOffset.FromUnixTimeMilliseconds(Base32.Decode(Value[..TimeLength]));

    /// <summary>Sorts newest first, since tables read in one direction only.</summary>
    public string Descending => Base32.Invert(Value);

    /// <summary>What every stamp of that millisecond begins with.</summary>
    public static string Prefix(DateTimeOffset at) =>
        Base32.Encode(Math.Clamp(at.ToUnixTimeMilliseconds(), 0, LastMillisecond), TimeLength);

    /// <summary>Null unless the text is a <see cref="Prefix"/>.</summary>
    public static DateTimeOffset? TimeOfPrefix(string prefix) => Base32.IsValid(prefix, TimeLength) ? new Stamp(prefix).At : null;

    public static Result<Stamp> Parse(string text) => Base32.IsValid(text, Length) ? new Stamp(text) : Refusal.BadValue("must be an id");

    public static Stamp Restore(string text) => new(text);

    public override string ToString() => Value;
}

/// <summary>Makes stamps in business time. Those of one millisecond on one instance keep their order.</summary>
[Service]
public sealed class Stamps(Clock clock, Entropy entropy)
{
    private readonly Lock _gate = new();
    private string _prefix = "";
    private long _tail;

    public Stamp Next()
    {
        lock (_gate)
        {
            var prefix = Stamp.Prefix(clock.Now);
            // The top bit is left clear, so that counting up cannot overflow.
            _tail = prefix == _prefix ? _tail + 1 : Base32.Decode(entropy.Text(11)) >> 1;
            _prefix = prefix;
            return new Stamp(prefix + Base32.Encode(_tail, 11));
        }
    }
}
