using System.CommandLine;
using Finova.Core.Foundation;

namespace Finova.Local.Commands;

internal static class PayCommand
{
    private static readonly Argument<string> Alias = new("alias") { Description = "The test Lipa Number to pay." };
    private static readonly Option<string> Amount = new("--amount") { Description = "The default is what is due." };
    private static readonly Option<string> Transid = new("--transid") { Description = "Repeat one to see that it is booked once." };
    private static readonly Option<string> Phone = new("--phone") { Description = "The payer's number." };
    private static readonly Option<string> Url = new("--url") { Description = "A deployment, instead of the runner in --data." };

    private static readonly Option<string> Key =
        new("--key") { Description = $"A test key. The default is {Deployment.KeyVariable}, and then the runner's own." };

    public static Command Define()
    {
        var command = new Command("pay", "Pay a test Lipa Number, as a customer would.")
        {
            Alias, Amount, Transid, Phone, Url, Key, StorageChoice.Own.Data,
        };
        command.SetAction(RunAsync);
        return command;
    }

    private static async Task RunAsync(ParseResult parsed, CancellationToken stopping)
    {
        var (url, key) = (parsed.GetValue(Url), Deployment.KeyFrom(parsed.GetValue(Key)));
        if (url is null)
        {
            var data = parsed.GetValue(StorageChoice.Own.Data) ?? StorageChoice.DefaultData;
            var sandbox = DataFolder.Find(data)?.Read<SandboxFile>(DataFolder.SandboxFile)
                ?? throw new StartupException($"No runner is serving from '{data}': run `finova up`, or pass --data or --url.");
            (url, key) = (sandbox.BaseUrl, key ?? sandbox.TestKey);
        }

        using var finova = new Deployment(url);
        var fields = new Dictionary<string, string?>
        {
            ["alias"] = parsed.GetRequiredValue(Alias),
            ["amount"] = parsed.GetValue(Amount),
            ["transid"] = parsed.GetValue(Transid),
            ["phone"] = parsed.GetValue(Phone),
        };
        var answer = await finova.CallAsync("v1/test/payments/", key ?? throw new StartupException("With --url, pass a test key in --key."),
            fields.Where(field => field.Value is not null).ToDictionary(), stopping);
        if (Field("id") is not { } id)
            throw new StartupException($"Nothing was paid. Finova answered {answer}");

        Console.WriteLine($"Paid {Field("amount")} {Field("currency")} to {Field("alias")}: {id}, webhook {Field("webhook_id")}.");
        if (Field("exception") is { } exception)
            Console.WriteLine($"It is marked {exception}, with an excess of {Field("excess")}.");

        // Only the first attempt finds that there is nowhere to send it, so this asks the app.
        var app = await finova.CallAsync($"v1/apps/{Field("app_id")}/", key, null, stopping);
        if (app.Text("app", "is_live") == "true" && app.Text("app", "test_callback_url") is null)
            Console.WriteLine("Its webhook is skipped: the app is live, and has no test_callback_url.");

        string? Field(string name) => answer.Text("payment", name);
    }
}
