using System.Text.Json.Serialization;

namespace Finova.Core.Foundation;

public enum Mode { Test, Live }

public static class Modes
{
    /// <summary>Anything but <c>live</c> is test mode.</summary>
    public static Mode Named(string? name) => name == "live" ? Mode.Live : Mode.Test;
}

/// <summary>An account in one mode. Every book, claim and list is addressed through one, so nothing can cross to another.</summary>
public sealed record Realm(AccountId Account, Mode Mode)
{
    /// <summary>Set for a caller who is limited to some entities. It is never stored, and is no part of the realm's identity.</summary>
    [JsonIgnore]
    public Reach? Reach { get; init; }

    public bool IsLive => Mode == Mode.Live;

    /// <summary>The same without any limit, for a rule that spans the account.</summary>
    public Realm Whole() => new(Account, Mode);

    public bool Reaches(MerchantId entity) => Reach?.HasBook(entity.Key) != false;

    public bool Equals(Realm? other) => other is not null && (Account, Mode) == (other.Account, other.Mode);

    public override int GetHashCode() => HashCode.Combine(Account, Mode);

    public ListName List(string name) => new(ToString(), name) { Reach = Reach };

    public override string ToString() => $"{Account}-{Mode.Name()}";
}

/// <summary>Who is asking, by API key or in the dashboard.</summary>
public sealed record Caller(Realm Realm, IReadOnlyCollection<Scope> Scopes, Operation Operation)
{
    /// <summary>Who it is, as a bill's history shows it.</summary>
    public string Name { get; init; } = "Finova";

    /// <summary>Set for a key that expires. It cannot make one that outlives it.</summary>
    public DateTimeOffset? ExpiresAt { get; init; }

    /// <summary>In the dashboard, and not by a key.</summary>
    public bool IsPerson { get; init; }

    /// <summary>Set for a person whose switch is on Test. They may change what both modes share, which a test key may not.</summary>
    public bool IsSwitchedToTest { get; init; }

    public AccountId Account => Realm.Account;

    public Refusal? WhyNotForWholeAccount => Realm.Reach is null ? null : Reach.TooNarrow;
}
