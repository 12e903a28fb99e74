using Finova.Core.Foundation;

namespace Finova.Functions.Web;

/// <summary>One link in the side bar.</summary>
/// <param name="IsShared">What it changes is the same in both modes.</param>
public sealed record Section(string Path, string Label, Access Access, bool IsShared = false);

public static class Sections
{
    public static readonly IReadOnlyList<Section> Merchant =
    [
        new("", "Overview", Access.Merchant), new("who-owes", "Who owes", Access.Merchant), new("payments", "Payments", Access.Merchant),
        new("invoices", "Invoices", Access.Merchant),
        new("customers", "Customers", Access.Merchant), new("subscriptions", "Subscriptions", Access.Merchant),
        new("lipa-numbers", "Lipa Numbers", Access.Merchant), new("requests", "Payment requests", Access.Merchant),
        new("refunds", "Refunds", Access.Merchant), new("statements", "Statements", Access.Merchant),
        new("settlements", "Settlements", Access.Merchant), new("transfers", "Transfers", Access.With(Scope.TransfersRead)),
        new("entities", "Entities", Access.Merchant, IsShared: true), new("apps", "Apps", Access.With(Scope.AppsRead), IsShared: true),
        new("webhooks", "Webhooks", Access.With(Scope.WebhooksRead)),
        new("api-keys", "API Keys", Access.With(Scope.ApiKeysRead), IsShared: true),
        new("team", "Team", Access.Merchant, IsShared: true), new("verification", "Verification", Access.Merchant, IsShared: true),
        new("activity", "Activity", Access.Owner, IsShared: true),
    ];

    public static readonly IReadOnlyList<Section> Staff =
    [
        new("", "Accounts", Access.Staff, IsShared: true), new("approvals", "Approvals", Access.Staff, IsShared: true),
        new("kyc", "KYC review", Access.Staff, IsShared: true), new("senders", "Senders", Access.Staff, IsShared: true),
        new("exceptions", "Exceptions", Access.Staff), new("payouts", "Stuck payouts", Access.Staff),
        new("numbers", "Lipa Numbers", Access.Staff, IsShared: true), new("rates", "Rates", Access.Staff, IsShared: true),
        new("position", "Position", Access.Staff),
        new("reconciliation", "Reconciliation", Access.Staff), new("trial-balance", "Trial balance", Access.Staff),
        new("audit", "Audit log", Access.Staff, IsShared: true),
    ];

    /// <summary>Null for a page that is in none, such as the profile.</summary>
    public static Section? Of(string path)
    {
        var name = path.Split('/') switch
        {
            ["", "dashboard" or "staff"] or ["", "staff", "accounts", ..] => "",
            ["", "dashboard", "imports", ..] => "lipa-numbers",
            ["", "dashboard", "new-entity"] => "entities",
            ["", "dashboard" or "staff", var section, ..] => section,
            _ => null,
        };
        return (path.StartsWith("/staff", StringComparison.Ordinal) ? Staff : Merchant).FirstOrDefault(section => section.Path == name);
    }

    /// <summary>Whether a form at this path changes live mode wherever the switch stands.</summary>
    public static bool ChangesBothModes(string path) => path.Split('/')[^1] switch
    {
        "settle" or "chargeback" or "recover" or "tra" or "reverse" => false,
        "hold" or "release" => true,
        _ => Of(path)?.IsShared == true,
    };
}
