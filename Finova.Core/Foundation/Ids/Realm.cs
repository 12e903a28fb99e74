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
    public bool IsLive => Mode == Mode.Live;

    public ListName List(string name) => new(ToString(), name);

    public override string ToString() => $"{Account}-{Mode.Name()}";
}

/// <summary>Who is asking, by API key or in the dashboard.</summary>
public sealed record Caller(Realm Realm, IReadOnlyCollection<Scope> Scopes, Operation Operation)
{
    /// <summary>Who it is, as a bill's history shows it.</summary>
    public string Name { get; init; } = "Finova";

    public AccountId Account => Realm.Account;
}
