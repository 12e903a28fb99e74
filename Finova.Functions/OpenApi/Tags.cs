namespace Finova.Functions.OpenApi;

/// <summary>What each section of the reference is for.</summary>
internal static class Tags
{
    public static readonly Dictionary<string, string> Descriptions = new()
    {
        ["API keys"] = "Who may call, in which mode, and with which scopes.",
        ["Activity"] = "Who changed what.",
        ["Apps"] = "A system of yours, with the URL that hears of its payments.",
        ["Entities"] = "A school or vendor that is paid, with its fees, schedule and destination.",
        ["Lipa Numbers"] = "A bill, and the number that a customer pays it to.",
        ["Imports"] = "Bills made or corrected from a spreadsheet.",
        ["Payments"] = "Money that came in, and putting it on the right bill.",
        ["Payment requests"] = "Asking a payer for money, by a prompt on their phone or by card.",
        ["Invoices"] = "Bills with lines, tax, a page to pay on and a TRA receipt.",
        ["Subscriptions"] = "Invoices that repeat.",
        ["Customers"] = "Those who are billed often, or who send transfers.",
        ["Who owes"] = "Open bills, reminders, and one standing number for each payer.",
        ["Transfers"] = "Money sent to other people's wallets and bank accounts.",
        ["Webhook log"] = "What was sent to you, and sending it again.",
        ["Webhook endpoints"] = "URLs that subscribe to events.",
        ["Ledger"] = "Balances, statements, and the entries behind them.",
        ["Settlements"] = "Payouts to an entity, its reserve, and chargebacks.",
        ["Refunds"] = "Money sent back to a payer.",
        ["Inbound"] = "What providers call. A merchant never does.",
        ["Status"] = "Whether Finova is working.",
    };
}
