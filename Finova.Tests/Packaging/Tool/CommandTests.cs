using Finova.Tests.Support;

namespace Finova.Tests.Packaging;

public sealed class CommandTests
{
    [Fact]
    public async Task Help_names_every_command_and_the_exit_codes()
    {
        var help = (await Terminal.RunAsync("--help")).Exits(0);

        Assert.All(["up", "pay", "listen", "verify", "backup", "restore", "doctor"], command => Assert.Contains($"\n  {command} ", help));
        Assert.Contains("finova [command] [options]", help);
        Assert.Contains("Exit codes: 0 done", help);
    }

    [Theory]
    [InlineData("verify --data no-such-folder", "No runner has kept data in 'no-such-folder': pass --data, --storage or --account.")]
    [InlineData("--speed 2 verify", "Put the options after `verify` (see --help).")]
    [InlineData("pay 80000005 --data no-such-folder",
        "No runner is serving from 'no-such-folder': run `finova up`, or pass --data or --url.")]
    [InlineData("restore --folder backups", "A restore needs the payout log of the storage that was backed up")]
    [InlineData("listen --secret password", "Pass the app's signing secret")]
    [InlineData("doctor 127.0.0.1", "Give the address in full")]
    public async Task A_mistake_gets_one_sentence(string arguments, string sentence)
    {
        await using var finova = new Terminal(arguments.Split(' '));

        Assert.StartsWith(sentence, await finova.RefusalAsync());
    }

    [Fact]
    public async Task Pay_pays_a_bill_and_listen_prints_its_webhook_and_rejects_a_forgery()
    {
        await using var merchant = await Merchant.CreateAsync();
        await using var listen = new Terminal(["listen", "--port", "0", "--secret", merchant.Secret]);
        await Eventually.Passes(() => Assert.Contains("Listening at", listen.Output));
        var url = listen.Lines[0].Split(' ')[2];
        await merchant.Live.Patch(Merchant.AppPath, new { callback_url = url }).Is(200);
        var alias = await merchant.Issue();
        string[] pay = ["--url", merchant.Runner.BaseUrl.ToString(), "--key", merchant.Test.Key];

        Assert.StartsWith(
            $"Paid 2500.00 TZS to {alias}: pay_", (await Terminal.RunAsync(["pay", alias, "--amount", "2500", .. pay])).Exits(0));
        await Eventually.Passes(() => Assert.Matches($"Verified webhook \\d+: {{.*\"utilityref\":\"{alias}\"", listen.Output));
        Assert.StartsWith("Nothing was paid. Finova answered 400: alias ", (await Terminal.RunAsync(["pay", "12", .. pay])).Exits(1));

        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        Assert.Equal(401, (int)(await http.PostAsync(url, new StringContent("{}"))).StatusCode);
        await Eventually.Passes(() => Assert.Contains("Rejected: X-Webhook-Signature is missing", listen.Output));
        Assert.Equal(0, await listen.TerminateAsync());
    }

    [Fact]
    public async Task Doctor_passes_a_healthy_service_and_fails_a_key_that_it_does_not_accept()
    {
        await using var merchant = await Merchant.CreateAsync();
        var (url, key) = (merchant.Runner.BaseUrl.ToString(), merchant.Live.Key);
        await Eventually.Passes(() => merchant.Api.Get("/v1/status/").Is(200, "status").Has(new { state = "ok" }));

        var report = (await Terminal.RunAsync("doctor", url, "--key", key)).Exits(0);
        Assert.Contains("ok    The key is accepted", report);
        Assert.Contains("note  settlement_machine is simulated", report);

        var wrongKey = key[..^1] + (key[^1] == '0' ? '1' : '0');
        Assert.Contains("FAIL  The key is accepted", (await Terminal.RunAsync("doctor", url, "--key", wrongKey)).Exits(2));
    }

    [Fact]
    public async Task Doctor_fails_a_server_that_is_not_Finova_and_says_when_nothing_answers()
    {
        var other = await Receiver.StartAsync();
        Assert.StartsWith("FAIL  The app answers: no.", (await Terminal.RunAsync("doctor", other.Url)).Exits(2));

        other.Script = (_, http) => Task.Run(http.Abort);
        Assert.StartsWith("Nothing answers at", (await Terminal.RunAsync("doctor", other.Url)).Exits(1));
        await other.DisposeAsync();
    }
}
