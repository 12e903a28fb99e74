using System.Net;
using System.Net.Sockets;
using Finova.Local.Emulator;
using Finova.Tests.Support;

namespace Finova.Tests.Packaging;

public sealed class RunnerTests : IDisposable
{
    private readonly string _data = Directory.CreateTempSubdirectory("finova-runner-").FullName;

    private string SandboxFile => Path.Combine(_data, "sandbox.json");

    private string AzuritePidFile => Path.Combine(_data, "azurite", Azurite.PidFile);

    [Fact]
    public async Task A_first_start_verifies_a_demo_payment_prints_curl_lines_that_work_and_SIGTERM_stops_Azurite()
    {
        await using var runner = Up();
        var curl = await runner.ServingAsync();

        var sandbox = Sandbox();
        Assert.Contains(sandbox["base_url"], runner.Output);
        Assert.Contains(sandbox["test_key"], runner.Output);
        await Eventually.Passes(() => Assert.Equal(1, VerifiedDeliveries(runner)), seconds: 120);
        if (!OperatingSystem.IsWindows())
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(SandboxFile));

        Assert.Equal(3, curl.Length);
        Assert.Equal("502500.00", (await Terminal.PasteAsync(curl[0]))["till_alias.expected_total"]);
        await Terminal.PasteAsync(curl[1]);
        await Eventually.Passes(() => Assert.Equal(2, VerifiedDeliveries(runner)));
        await PaymentsAsync(curl[2], count: 2);

        await using var second = Up();
        Assert.Equal($"Another runner is using {_data}: stop it, or pass --data <another folder>.", await second.RefusalAsync());
        Assert.Equal(sandbox.ToString(), Sandbox().ToString());

        Assert.True(File.Exists(AzuritePidFile));
        Assert.Equal(0, await runner.TerminateAsync());
        Assert.False(File.Exists(AzuritePidFile));
        Assert.DoesNotContain("warn", runner.Output);
    }

    [Fact]
    public async Task Keys_payments_and_the_built_in_receiver_survive_SIGKILL_and_a_restart_on_another_port()
    {
        await using var first = Up();
        await first.ServingAsync();
        var before = Sandbox();
        await first.KillAsync();

        await using var second = Up();
        var curl = await second.ServingAsync();

        Assert.Equal(before.With(new { base_url = "" }).ToString(), Sandbox().With(new { base_url = "" }).ToString());
        await PaymentsAsync(curl[2], count: 1);
        await Terminal.PasteAsync(curl[1]);
        await PaymentsAsync(curl[2], count: 2);
        await Eventually.Passes(() => Assert.NotEqual(0, VerifiedDeliveries(second)));
    }

    [Fact]
    public async Task Two_runners_that_start_together_share_one_account_one_demo_payment_and_one_clock()
    {
        await using var storage = await Azurite.StartAsync(null);
        string[] arguments = ["--port", "0", "--data", _data, "--storage", storage.ConnectionString];
        await using var one = new Terminal(arguments);
        await using var other = new Terminal(arguments);
        var curl = await Task.WhenAll(one.ServingAsync(), other.ServingAsync());

        Assert.Contains(Sandbox()["test_key"], one.Output);
        Assert.Contains(Sandbox()["test_key"], other.Output);
        await Eventually.Passes(() => Assert.Equal(1, VerifiedDeliveries(one) + VerifiedDeliveries(other)), seconds: 120);
        await PaymentsAsync(curl[0][2], count: 1);
        await PaymentsAsync(curl[1][2], count: 1);

        await Terminal.PasteAsync($$"""curl -s {{one.BaseUrl}}/sandbox/clock/ -d '{"to": "2077-06-01T00:00:00Z"}'""");
        Assert.StartsWith("2077-06-01T00:0", (await Terminal.PasteAsync(curl[1][0]))["till_alias.created_at"]);
    }

    [Fact]
    public async Task A_busy_port_gets_one_sentence()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        var port = ((IPEndPoint)listener.LocalEndpoint).Port;

        await using var runner = new Terminal(["--port", $"{port}", "--data", _data]);

        Assert.Equal($"Port {port} is not free: stop what is using it, or pass --port <another port>.", await runner.RefusalAsync());
    }

    [Fact]
    public async Task A_missing_Node_gets_one_sentence_and_leaves_no_stale_sandbox_file()
    {
        File.WriteAllText(SandboxFile, "{}");

        await using var runner = Up(("PATH", _data));

        Assert.Equal(
            "The storage emulator needs Node and npm on the PATH: install Node 20 or later, or pass --storage <connection string>.",
            await runner.RefusalAsync());
        Assert.False(File.Exists(SandboxFile));
    }

    [Theory]
    [InlineData("--speed", "0", "Give --speed a number from 1 to 1000000.")]
    [InlineData("--port", "70000", "Give --port a number from 0 to 65535.")]
    [InlineData("--storage", "nonsense", "Give --storage an Azure Storage connection string, or leave it out to use the emulator.")]
    public async Task A_bad_option_gets_one_sentence(string option, string value, string sentence)
    {
        await using var runner = new Terminal(["--data", _data, option, value]);

        Assert.Equal(sentence, await runner.RefusalAsync());
    }

    [Theory]
    [InlineData("Finova__RateLimit__PerSecond", "The value of Finova__RateLimit__PerSecond cannot be read: correct it or unset it.")]
    [InlineData("Finova__Vault__Url", "The runner keeps secrets in its data folder, not in Key Vault: unset Finova__Vault__Url.")]
    public async Task A_bad_setting_gets_one_sentence(string name, string sentence)
    {
        await using var runner = Up((name, "plenty"));

        Assert.Equal(sentence, await runner.RefusalAsync());
    }

    public void Dispose() => Directory.Delete(_data, recursive: true);

    private static int VerifiedDeliveries(Terminal runner) => runner.Lines.Count(line => line.Contains("signature verified"));

    private static Task PaymentsAsync(string curl, int count) =>
        Eventually.Passes(async () => Assert.Equal(count, (await Terminal.PasteAsync(curl)).Items().Count));

    private Terminal Up(params (string, string)[] environment) => new(["up", "--port", "0", "--data", _data], environment);

    private JsonData Sandbox() => JsonData.Parse(File.ReadAllText(SandboxFile));
}
