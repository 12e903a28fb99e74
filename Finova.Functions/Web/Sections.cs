using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Functions.Web;

/// <summary>One link in the side bar.</summary>
/// <param name="OfferedTo">Who is shown the link. The page itself decides who may open it.</param>
/// <param name="IsShared">What it changes is the same in both modes.</param>
public sealed record Section(string Path, string Label, Access OfferedTo, bool IsShared = false);

/// <summary>The sections for one job.</summary>
public sealed record SectionGroup(string? Label, params Section[] Sections);

public static class Sections
{
    /// <summary>Shown only to an account that uses transfers.</summary>
    public static readonly Section Transfers = new("transfers", "Transfers", Access.With(Scope.TransfersRead));

    public static readonly IReadOnlyList<SectionGroup> Merchant =
    [
        new(null, new Section("", "Overview", Access.Merchant)),
        new("Billing",
            new("who-owes", "Who owes", Access.Merchant),
            new("lipa-numbers", "Lipa Numbers", Access.Merchant),
            new("invoices", "Invoices", Access.Merchant),
            new("subscriptions", "Subscriptions", Access.Merchant),
            new("requests", "Payment requests", Access.Merchant),
            new("customers", "Customers", Access.Merchant)),
        new("Money",
            new("payments", "Payments", Access.Merchant),
            new("refunds", "Refunds", Access.Merchant),
            new("settlements", "Settlements", Access.Merchant),
            Transfers,
            new("statements", "Statements", Access.Merchant)),
        new("Developers",
            new("api-keys", "API Keys", Access.With(Scope.ApiKeysRead), IsShared: true),
            new("apps", "Apps", Access.With(Scope.AppsRead), IsShared: true),
            new("webhooks", "Webhooks", Access.With(Scope.WebhooksRead))),
        new("Account",
            new("entities", "Entities", Access.Merchant, IsShared: true),
            new("verification", "Verification", Access.Owner, IsShared: true),
            new("team", "Team", Access.Owner, IsShared: true),
            new("activity", "Activity", Access.Owner, IsShared: true)),
    ];

    public static readonly IReadOnlyList<SectionGroup> Staff =
    [
        new(null, new Section("", "Accounts", Access.Staff, IsShared: true)),
        new("Queues",
            new("approvals", "Approvals", Access.ActingStaff, IsShared: true),
            new("exceptions", "Exceptions", Access.Staff),
            new("payouts", "Stuck payouts", Access.Staff),
            new("kyc", "KYC review", Access.With(StaffRole.Compliance), IsShared: true),
            new("senders", "Senders", Access.With(StaffRole.Compliance), IsShared: true)),
        new("Finance",
            new("position", "Position", Access.With(StaffRole.Finance)),
            new("reconciliation", "Reconciliation", Access.With(StaffRole.Finance)),
            new("trial-balance", "Trial balance", Access.With(StaffRole.Finance)),
            new("rates", "Rates", Access.With(StaffRole.Finance), IsShared: true)),
        new("Platform",
            new("numbers", "Lipa Numbers", Access.ActingStaff, IsShared: true),
            new("audit", "Audit log", Access.Staff, IsShared: true)),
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
        var groups = path.StartsWith("/staff", StringComparison.Ordinal) ? Staff : Merchant;
        return groups.SelectMany(group => group.Sections).FirstOrDefault(section => section.Path == name);
    }

    /// <summary>Whether a form at this path changes live mode wherever the switch stands.</summary>
    public static bool ChangesBothModes(string path) => path.Split('/')[^1] switch
    {
        "settle" or "chargeback" or "recover" or "tra" or "reverse" => false,
        "hold" or "release" => true,
        _ => Of(path)?.IsShared == true,
    };
}
