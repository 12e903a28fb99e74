using System.Collections.Concurrent;
using System.ComponentModel.DataAnnotations;
using System.Text.RegularExpressions;
using Finova.Core.Foundation;
using Finova.Local.Emulator;
using Finova.Tests.Adapters;
using Finova.Tests.Pages;
using Finova.Tests.Support;

namespace Finova.Tests.Simulation;

/// <summary>The loss of the ledger's account, through real processes, two Azurites, a settlement machine and a stand-in for TRA.</summary>
[Collection("Crashes")]
public sealed class DrillTests : IAsyncLifetime, IDisposable
{
    private readonly SettlementMachineStandIn _machine = new();
    private readonly StorageProxy _network = new();
    private Azurite _archive;
    private TraStandIn _tra;

    public async Task InitializeAsync()
    {
        (_archive, _tra) = (await Azurite.StartAsync(null), await TraStandIn.StartAsync());
        await _machine.StartAsync(_network.Before, ("Finova__Archive__ConnectionString", _archive.ConnectionString),
            ("Finova__Tra__Url", _tra.Server.Url), ("Finova__RateLimit__PerSecond", "1000"));
    }

    public void Dispose() => _network.Dispose();

    public async Task DisposeAsync()
    {
        await _machine.DisposeAsync();
        await _archive.DisposeAsync();
        await _tra.DisposeAsync();
    }

    [Fact]
    public async Task All_that_was_acknowledged_comes_back_from_the_archive_and_sending_it_again_doubles_nothing()
    {
        var (runner, script, seller) = (_machine.Runner, _machine.NewScript(), _tra.NewSeller());
        script.CallsBack = false;
        // This test makes its users directly, as the tool does.
        await runner.Storage.Get<ChangeLog>().JoinAsync();
        await using var school = await Merchant.CreateAsync(runner);
        await school.GoLive();
        await (await runner.SignInStaff()).Submit($"/staff/accounts/{school.Account()}", "/enable",
            new { daily_limit = "9000000", waives_sender_kyc = "true" }).Approved();
        await school.Api.Post($"{Merchant.EntityPath}fiscal-device/", seller.Body).Is(201);
        var (funds, family) = (await school.Pay(await school.Issue()), await school.PayerAccount());
        (await Terminal.RunAsync("backup", "--data", runner.DataFolder)).Exits(0);

        // All from here on is in no backup.
        var owner = await school.SignIn();
        var document = (await owner.Submit("/dashboard/verification", "/verification", new { file = KycTests.Pdf })).Link(".pdf");
        var key = await school.Api.Post("/v1/api-keys/", new { name = "Gone", env = "live", scopes = "apps:read".Split() }).Is(201);
        await school.Api.Delete($"/v1/api-keys/{key["api_key.id"]}/").Is(200);
        var load = new Load(school, funds["id"], family);
        await using (var peer = await runner.StartPeerAsync())
        {
            var working = Task.WhenAll(Enumerable.Range(0, 3).Select(load.WorkAsync));
            await Eventually.Passes(() => Assert.True(script.Paid.Length >= 6 && seller.Receipts.Length >= 4), seconds: 120);
            _network.Refuse();
            await working;
            await load.NotifyAsync(family["alias"], "777");
            await runner.KillAsync();
        }

        var empty = await Azurite.StartAsync(null);
        await runner.SwapStorage(empty).DisposeAsync();
        Assert.Contains("Broken books: 0.", (
            await Terminal.RunAsync("restore", "--storage", empty.ConnectionString, "--from-storage", _archive.ConnectionString)).Exits(0));
        await runner.RestartAsync();

        await school.Api.As(key["key"]).Get("/v1/apps/").Is(401);
        owner.BaseUrl = runner.BaseUrl;
        Assert.Equal(KycTests.Pdf.Content, (await owner.Open(document)).Bytes);
        await runner.AdvanceAsync(TimeSpan.FromMinutes(3));
        await load.CheckAsync();
        var before = await load.CountAsync();
        await load.ResendAsync();
        Assert.Equal(before, await load.CountAsync());

        await Eventually.Passes(async () =>
        {
            var balance = await school.Balance().Has(new { in_transit = "0.00" });
            Assert.Equal(balance.Number("paid_out"), script.Paid.Sum());
            var issued = (await school.Api.Get("/v1/invoices/?limit=100").Is(200)).Items().Where(invoice =>
                invoice["paid_at"] is not null).ToList();
            Assert.All(issued, invoice => Assert.Equal("fiscal_issued", invoice["status"]));
            Assert.Equal(issued.Count, seller.Receipts.Length);
            var told = school.Receiver.Requests.Select(request => request.Json).DistinctBy(webhook => webhook["webhook_id"]).ToList();
            Assert.Distinct(told.Select(webhook => webhook["transid"]));
            Assert.Empty(load.Notified.Where(sent => sent["utilityref"] != family["alias"]).Select(sent =>
                sent["transid"]).Except(told.Select(webhook => webhook["transid"])));
        }, seconds: 120);
        Assert.Empty(_tra.Faults.Concat(_machine.Faults));
        (await Terminal.RunAsync("verify", "--data", runner.DataFolder)).Exits(0);
    }

    /// <summary>Merchants and payers at work until the first thing fails, who remember what they were answered.</summary>
    private sealed class Load(Merchant school, string funds, JsonData family)
    {
        private const int MaxRounds = 15;

        private readonly ConcurrentQueue<(string Key, string Path, object Body, JsonData Reply)> _answered = [];

        public ConcurrentQueue<JsonData> Notified { get; } = [];

        public Task<Exception> WorkAsync(int worker) => Record.ExceptionAsync(async () =>
        {
            for (var round = 0; round < MaxRounds; round++)
            {
                var alias = (await PostAsync("/v1/till-aliases/",
                    Merchant.BillBody(new { merchant_amount = "20000" })))["till_alias.alias"];
                await NotifyAsync(alias, "20100");
                await PostAsync("/v1/till-aliases/",
                    Merchant.BillBody(new { merchant_amount = "1000", customer_id = family["customer_id"] }));
                await NotifyAsync(family["alias"], "1005");
                await PostAsync("/v1/refunds/", new { payment_id = funds, amount = "100", reason = "Drill", reopen = false });
                var invoice = (await PostAsync("/v1/invoices/", Billing.InvoiceBody()))["invoice.id"];
                var sent = (await PostAsync($"/v1/invoices/{invoice}/send/", new { channel = "sms" })).At("invoice");
                await NotifyAsync(sent["alias"], sent["amount_due"]);
                var recipient = new
                {
                    name = "Teacher",
                    amount = "2000",
                    currency = "TZS",
                    settlement_method = "mobile_money",
                    msisdn = "+255712000001",
                    mobile_provider = "MPESA",
                };
                await PostAsync("/v1/transfers/", new
                {
                    app_id = "SCHOOLFEES",
                    entity_id = "ST-MARYS",
                    sender_id = family["customer_id"],
                    funding = "balance",
                    currency = "TZS",
                    recipients = new[] { recipient },
                });
                await PostAsync("/v1/payments/manual/", new { alias = await school.Issue(), amount = "500", method = "cash" });
                if (worker == 0 && round == 1) await PostAsync("/v1/settlements/", new { entity_id = "ST-MARYS" });
            }
        });

        public async Task NotifyAsync(string alias, string amount)
        {
            var notification = Merchant.Notification(alias, new { amount });
            await school.Notify(notification);
            Notified.Enqueue(notification);
        }

        public async Task CheckAsync()
        {
            foreach (var sent in Notified) (await school.Payment(sent["transid"])).Has(new { alias = sent["utilityref"] });
        }

        public async Task ResendAsync()
        {
            foreach (var sent in Notified) await school.Notify(sent);
            foreach (var (key, path, body, reply) in _answered)
            {
                var again = await school.Api.Idempotent(key).Post(path, body);
                Assert.True(again.Status is 200 or 201, $"{again}");
                Assert.Equal(FirstId(reply), FirstId(again.Json));
            }
            await school.Runner.Storage.Judged(Notified.Last()["transid"]);
        }

        public async Task<string> CountAsync()
        {
            List<string> counts = [];
            foreach (var list in new[] { "till-aliases", "payments", "refunds", "invoices", "transfers", "settlements" })
            {
                var count = 0;
                for (var cursor = ""; cursor is not null;)
                {
                    var page = await school.Api.Get($"/v1/{list}/?limit=100&cursor={cursor}").Is(200);
                    (count, cursor) = (count + page.Items().Count, page["next_cursor"]);
                }
                counts.Add($"{count} {list}");
            }
            return string.Join(", ", counts);
        }

        private static string FirstId(JsonData reply) => Regex.Match($"{reply}", "\"(id|alias)\": ?\"[^\"]+\"").Value;

        private async Task<JsonData> PostAsync(string path, object body)
        {
            var key = $"{Guid.NewGuid()}";
            var reply = await school.Api.Idempotent(key).Post(path, body);
            Assert.True(reply.Status < 500, $"{reply}");
            if (reply.Status < 300) _answered.Enqueue((key, path, body, reply.Json));
            return reply.Json;
        }
    }
}
