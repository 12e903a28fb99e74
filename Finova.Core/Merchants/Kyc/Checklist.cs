using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

public sealed record ChecklistItem(string Key, string Title, string Group);

/// <summary>What staff need to see before they approve. Keys are stored: never change one.</summary>
public static class Checklist
{
    public const string DestinationItem = "destination";

    /// <summary>A new document on these may mean that the company is in other hands.</summary>
    public static readonly IReadOnlyList<string> ControlItems = ["owners", "directors"];

    /// <summary>Asked once of each account.</summary>
    public static readonly IReadOnlyList<ChecklistItem> Company =
    [
        .. Group("The company",
            ("incorporation", "Certificate of incorporation, or business licence"), ("tin", "TIN certificate"),
            ("vat", "VAT certificate, if registered"),
            ("articles", "Memorandum and articles"), ("resolution", "Board resolution naming the signatories"),
            ("owners", "Owners of 10 % or more: name, ID and address"), ("directors", "Directors' IDs"), ("address", "Proof of address")),
        .. Group("Attestations",
            ("aml", "AML/CTF declaration"), ("sanctions", "Consent to sanctions screening"), ("data", "Data processing agreement"),
            ("volume", "Expected monthly volume and average payment"), ("jurisdictions", "Jurisdictions you operate in")),
    ];

    public static readonly IReadOnlyList<ChecklistItem> Entity =
    [
        .. Group("This entity",
            ("identity", "Legal and trading name, and address"), ("contact", "A contact: name, role, email and mobile"),
            (DestinationItem, "A bank statement at most three months old, or a wallet screenshot that shows the account name"),
            ("sample", "A sample invoice or receipt")),
    ];

    public static IReadOnlyList<ChecklistItem> For(MerchantId? entity) => entity is null ? Company : Entity;

    private static IEnumerable<ChecklistItem> Group(string name, params (string Key, string Title)[] items) =>
        items.Select(item => new ChecklistItem(item.Key, item.Title, name));
}
