using System.Globalization;
using Finova.Tests.Support;

namespace Finova.Tests.Packaging;

public sealed class DemoTests : IDisposable
{
    private readonly string _data = Directory.CreateTempSubdirectory("finova-demo-").FullName;

    [Fact]
    public async Task The_demo_plays_a_term_that_ends_today_and_a_second_start_adds_nothing()
    {
        string[] up = ["up", "--demo", "--port", "0", "--data", _data];
        await using (var first = new Terminal(up))
        {
            await first.ServingAsync();
            Assert.Equal(0, await first.TerminateAsync());
            Assert.DoesNotContain("warn", first.Output);
        }

        await using var second = new Terminal(up);
        await second.ServingAsync();

        Assert.Contains("--demo adds nothing", second.Output);
        Assert.Equal(["paid", "paid", "paid", "paid"], (await Get("settlements/?entity_id=MLIMANI")).Items().Select(one => one["status"]));
        Assert.Equal(15, (await Get("payer-accounts/?limit=100")).Items().Count);
        var owed = (await Get("receivables/?entity_id=MLIMANI")).At("receivables.ageing");
        Assert.All(["not_due", "days_1_30"], age => Assert.NotEqual("0.00", owed[age]));
        var lastPaidAt = DateTimeOffset.Parse((await Get("payments/")).Items()[0]["created_at"], CultureInfo.InvariantCulture);
        Assert.InRange(DateTimeOffset.UtcNow - lastPaidAt, TimeSpan.Zero, TimeSpan.FromHours(1));
        var approved = await Terminal.PasteAsync($"curl -s {second.BaseUrl}/sandbox/approvals/ -d '{{}}'");
        Assert.Contains("Mlimani", Assert.Single(approved.Items()).Has(new { status = "done" })["title"]);

        Task<JsonData> Get(string path) => Terminal.PasteAsync(
            $"curl -s {second.BaseUrl}/v1/{path} -H 'Authorization: Bearer {Sandbox()["test_key"]}'");
    }

    public void Dispose() => Directory.Delete(_data, recursive: true);

    private JsonData Sandbox() => JsonData.Parse(File.ReadAllText(Path.Combine(_data, "sandbox.json")));
}
