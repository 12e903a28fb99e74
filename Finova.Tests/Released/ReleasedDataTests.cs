using System.Text.Json.Nodes;
using Azure.Data.Tables;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Tests.Pages;
using Finova.Tests.Support;

namespace Finova.Tests.Released;

/// <summary>What any release stored must open in this one. When these fail, mend the code or add a migration: never the data.</summary>
public sealed class ReleasedDataTests
{
    internal const string QueuedCase = "Opened by a job that was still in its queue.";

    [Theory, MemberData(nameof(Release.Versions), MemberType = typeof(Release))]
    public async Task Everything_reads_back_the_work_in_hand_ends_and_a_newer_format_is_refused(string version)
    {
        if (Release.IsBeingRecorded(version)) (await Recording.MakeAsync()).Write(version);
        var release = Release.Read(version);
        await using var receiver = await Receiver.StartAsync();
        await using var runner = await RunnerProcess.StartWithAsync(empty =>
            release.Storage.LoadAsync(empty, new Uri(receiver.Url).GetLeftPart(UriPartial.Authority)));

        await FinishesAsync(release.InFlight, runner, receiver);
        await ReadsBackAsync(release, runner);
        await runner.AdvanceAsync(TimeSpan.FromDays(150));
        await ReadsBackAsync(release, runner);
        (await new Browser(runner.BaseUrl).Submit("/login", "/login", new { email = release.InFlight.Email, password = Person.Password }))
            .IsAt("/login/code");
        await CorrectsItsBillsAsync(runner.Api.As(release.Key));
        await RefusesANewerRowAsync(release, runner);
    }

    private static async Task FinishesAsync(InFlight work, RunnerProcess runner, Receiver receiver)
    {
        var shop = runner.Api.As(work.Key);
        await runner.Storage.Completed($"webhook-{work.WebhookId}-1");
        await runner.Storage.Completed($"{work.SettlementId}-1");
        await shop.Get($"/v1/webhooks/{work.WebhookId}/").Is(200, "webhook").Has(new { status = "delivered" });
        receiver.Requests.First(request => request.Json["webhook_id"] == work.WebhookId).AssertSignedWith(work.Secret);
        (await shop.Get($"/v1/settlements/{work.SettlementId}/").Is(200, "settlement")).At("attempts.0")
            .Has(new { status = "paid", sends = 1 });
        await shop.List($"/v1/payments/?transid={work.Transid}", 1);
        await shop.Get("/v1/balances/?entity_id=ST-MARYS").Is(200, "balance").Has(new { available = "500000.00", paid_out = "500000.00" });
        await Eventually.Passes(async () => Assert.Contains(
            (await runner.Storage.Get<CaseQueue>().ListAsync(Mode.Test, new PageQuery())).Data, one => one.Detail == QueuedCase));
    }

    /// <summary>Raises each plain bill that has been paid anything by 200,000, on which the fee is 1,000.</summary>
    private static async Task CorrectsItsBillsAsync(Api school)
    {
        var standing = (await school.List("/v1/payer-accounts/")).Select(payer => payer["alias"]);
        var aliases = (await school.List("/v1/payments/?entity_id=ST-MARYS"))
            .Where(payment => payment.Node["invoice_id"] is null && payment.Node["transfer_id"] is null)
            .Select(payment => payment["alias"]).Except(standing).ToList();
        Assert.NotEmpty(aliases);
        foreach (var path in aliases.Select(alias => $"/v1/till-aliases/{alias}/"))
        {
            var bill = await school.Get(path).Is(200, "till_alias");
            var raised = await school.Patch(path, new { merchant_amount = Figure(bill, "merchant_amount") + 200_000 })
                .Is(200, "till_alias");
            Assert.Equal(Figure(bill, "expected_total") + 201_000, Figure(raised, "expected_total"));
            Assert.Equal(bill["amount_paid"], raised["amount_paid"]);
        }

        static decimal Figure(JsonData bill, string name) => decimal.Parse(bill[name], System.Globalization.CultureInfo.InvariantCulture);
    }

    private static async Task ReadsBackAsync(Release release, RunnerProcess runner)
    {
        var school = runner.Api.As(release.Key);
        foreach (var path in release.Paths) Assert.Equal((path, 200), (path, (await school.Get(path)).Status));
        foreach (var (path, then) in release.Replies)
        {
            var now = StorageDump.WithoutPorts((await school.Get(path).Is(200)).ToString());
            Assert.Empty(JsonFacts.Of(JsonNode.Parse(then), path).Except(JsonFacts.Of(JsonNode.Parse(now), path)));
        }
    }

    private static async Task RefusesANewerRowAsync(Release release, RunnerProcess runner)
    {
        var books = runner.Storage.Clients.Tables.GetTableClient("FinovaBooks");
        var draft = release.Replies.Single(one => one.Value.Contains("\"draft\"")).Key;
        var row = books.Query<TableEntity>().Single(one => one.GetString("Json").StartsWith($"{{\"id\":\"{draft.Split('/')[^2]}"));
        row["Format"] = 999;
        var written = (await books.UpdateEntityAsync(row, row.ETag)).Headers.ETag;

        var school = runner.Api.As(release.Key);
        Assert.Contains("format 999", (await school.Get(draft).Fails(500, "newer_format"))["error"]);
        await school.Patch(draft, new { note = "Changed" }).Fails(500, "newer_format");
        Assert.Equal(written, (await books.GetEntityAsync<TableEntity>(row.PartitionKey, row.RowKey)).Value.ETag);
    }
}
