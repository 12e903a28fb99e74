using Finova.Tests.Support;

namespace Finova.Tests.Compatibility;

[Trait("Suite", "Tools")]
public sealed class QuickStartTests
{
    [Fact]
    public async Task The_commands_of_the_quick_start_end_in_a_verified_webhook_and_a_balance()
    {
        var blocks = Scratch.Blocks("docs/quickstart.md", "sh");
        // The shared runner stands in for the first command, with a fresh account in its sandbox.json.
        Assert.Equal("dotnet run --project Finova.Local\n", blocks[0]);
        var runner = await SharedRunner.GetProcessAsync();
        var key = (await runner.Api.Post("/sandbox/accounts/").Is(201))["test_key"];
        using var clone = new Scratch();
        Directory.CreateDirectory(clone.PathOf(".finova"));
        await File.WriteAllTextAsync(clone.PathOf(".finova/sandbox.json"), $"{runner.Sandbox.With(new { test_key = key })}");

        // A reader takes a moment between blocks, in which the server starts and the webhook arrives.
        var script = string.Concat(blocks.Skip(1).Select(block => block.EndsWith("&\n", StringComparison.Ordinal)
            ? block + "trap 'kill $!' EXIT\nwait_for curl -s http://127.0.0.1:8900/\n"
            : block));
        var output = await clone.RunAsync("bash", "-euo", "pipefail", "-c", $$"""
            wait_for() { for _ in {1..200}; do "$@" && return; sleep 0.3; done; return 1; }
            is_delivered() { [[ $(curl -s "$FINOVA/v1/webhooks/" -H "Authorization: Bearer $KEY") == *'"status":"delivered"'* ]]; }
            {{script.Replace("8900", $"{Scratch.FreePort()}")}}
            wait_for is_delivered
            """);

        Assert.Contains("Rejected", output);
        Assert.Matches("Verified: .*\"amount\":\"502500\".*\"status\":\"paid\"", output);
        Assert.Contains("\"available\":\"500000.00\"", output);
    }
}
