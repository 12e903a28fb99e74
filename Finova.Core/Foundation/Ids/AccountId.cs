namespace Finova.Core.Foundation;

public sealed record AccountId(string Value) : IText<AccountId>
{
    public const int Length = 10;

    /// <summary>Owns the suspense books, and the lists that staff read.</summary>
    public static readonly AccountId Platform = new("platform");

    public Partition Partition => new(Table.Accounts, Value);

    public static Result<AccountId> Parse(string text) =>
        Base32.IsValid(text, Length) ? new AccountId(text) : Refusal.BadValue("must be an account id");

    public static AccountId Restore(string text) => new(text);

    /// <summary>A list of what both modes share.</summary>
    public ListName List(string name) => new(Value, name);

    public override string ToString() => Value;
}
