namespace Finova.Core.Foundation;

public sealed record Scope(string Value) : IText<Scope>
{
    public static readonly Scope
        AppsRead = new("apps:read"), AppsWrite = new("apps:write"),
        EntitiesRead = new("entities:read"), EntitiesWrite = new("entities:write"),
        TillAliasRead = new("till_alias:read"), TillAliasCreate = new("till_alias:create"),
        WebhooksRead = new("webhooks:read"), WebhooksWrite = new("webhooks:write"),
        LedgerRead = new("ledger:read"),
        SettlementsRead = new("settlements:read"), SettlementsWrite = new("settlements:write"),
        ApiKeysRead = new("api_keys:read"), ApiKeysWrite = new("api_keys:write"),
        PaymentsRead = new("payments:read"), PaymentsWrite = new("payments:write"),
        InvoicesRead = new("invoices:read"), InvoicesWrite = new("invoices:write"),
        CustomersRead = new("customers:read"), CustomersWrite = new("customers:write"),
        TransfersRead = new("transfers:read"), TransfersWrite = new("transfers:write"),
        ActivityRead = new("activity:read");

    public static readonly IReadOnlyList<Scope> All =
    [
        AppsRead, AppsWrite, EntitiesRead, EntitiesWrite, TillAliasRead, TillAliasCreate, WebhooksRead, WebhooksWrite, LedgerRead,
        SettlementsRead, SettlementsWrite, ApiKeysRead, ApiKeysWrite, PaymentsRead, PaymentsWrite, InvoicesRead, InvoicesWrite,
        CustomersRead, CustomersWrite, TransfersRead, TransfersWrite, ActivityRead,
    ];

    public static Result<Scope> Parse(string text) =>
        All.FirstOrDefault(scope => scope.Value == text) is { } known ? known : Refusal.BadValue($"must be among {string.Join(", ", All)}");

    public static Scope Restore(string text) => new(text);

    public override string ToString() => Value;
}
