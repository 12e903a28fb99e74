using Finova.Core.Ledger;
using Finova.Local.Sandbox;

namespace Finova.Local;

/// <summary>What a developer reads once the runner is serving.</summary>
internal static class Welcome
{
    private static readonly TimeSpan DemoPatience = TimeSpan.FromSeconds(30);

    /// <param name="paid">The bill of the demo payment, on a first start.</param>
    public static async Task PrintAsync(
        string baseUrl, string testKey, SandboxLogins logins, DataFolder folder, TillAliasView? paid, LipaNumber unpaid,
        DemoReceiver receiver, CancellationToken stopping)
    {
        Console.WriteLine($"""
            Finova is serving at {baseUrl}
              Test key   {testKey}
              Dashboard  {baseUrl}/login as {logins.Merchant.Email}, password {logins.Merchant.Password}
              Staff      {logins.Staff.Email}, password {logins.Staff.Password}
              Approver   {logins.SecondStaff!.Email}, password {logins.SecondStaff.Password}
              More keys  {folder.PathOf(DataFolder.SandboxFile)}
              API        {baseUrl}/docs/ and {baseUrl}/openapi.json

            """);
        if (paid is not null)
        {
            Console.WriteLine("A demo payment, from start to finish:");
            Console.WriteLine($"  Lipa Number {paid.Alias} asks for {paid.MerchantAmount} {paid.Currency} and a fee of {paid.Fee}.");
            Console.WriteLine($"  A customer pays {paid.ExpectedTotal} {paid.Currency}.");
            Console.WriteLine($"  {await FirstNewsAsync(receiver, stopping)}");
            Console.WriteLine();
        }

        var key = $"-H 'Authorization: Bearer {testKey}'";
        var post = $"{key} -H 'Content-Type: application/json' -d";
        Console.WriteLine($$"""
            Issue a Lipa Number:
              curl -s {{baseUrl}}/v1/till-aliases/ {{post}} '{{Demo.BillJson}}'
            Pay one, and see its webhook arrive here:
              curl -s {{baseUrl}}/v1/test/payments/ {{post}} '{"alias":"{{unpaid}}"}'
            List the payments:
              curl -s {{baseUrl}}/v1/payments/ {{key}}

            Press Ctrl+C to stop.
            """);
        _ = RelayAsync(receiver, stopping);
    }

    private static async Task<string> FirstNewsAsync(DemoReceiver receiver, CancellationToken stopping)
    {
        await Task.WhenAny(receiver.News.WaitToReadAsync(stopping).AsTask(), Task.Delay(DemoPatience, stopping));
        stopping.ThrowIfCancellationRequested();
        return receiver.News.TryRead(out var news) ? news : "Its webhook has not arrived yet. GET /v1/webhooks/ shows why.";
    }

    private static async Task RelayAsync(DemoReceiver receiver, CancellationToken stopping)
    {
        await foreach (var news in receiver.News.ReadAllAsync(stopping))
            Console.WriteLine(news);
    }
}
