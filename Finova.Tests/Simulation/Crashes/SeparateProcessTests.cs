using Finova.Tests.Ledger;
using Finova.Tests.Products;
using Finova.Tests.Support;

namespace Finova.Tests.Simulation;

/// <summary>Flex Consumption never runs the API, a queue's function, the sweep and Durable in one process. Nor does this.</summary>
[Collection("Crashes")]
public sealed class SeparateProcessTests
{
    private static readonly string[] Groups =
        ["BookNotifications", "RunJobs", "RunProviderJobs", "RunLowPriorityJobs", "DriveDueWork", "durable"];

    [Fact]
    public async Task Payments_go_from_notification_to_webhook_to_payout_with_no_error_in_any_log()
    {
        await using var http = await RunnerProcess.StartHttpOnlyAsync(speed: 60);
        List<RunnerProcess> workers = [];
        try
        {
            foreach (var group in Groups) workers.Add(await http.StartWorkerAsync(group));
            await using var school = await Merchant.CreateAsync(http);
            await school.GoLive();
            school.Receiver.Answer(500, 200);

            // The first webhook is retried by Durable. The rest take the book far past what the API's instance remembers of it.
            var alias = await school.Issue();
            await school.Webhook(await school.Pay(alias, "10050"));
            for (var instalment = 1; instalment < 20; instalment++) await school.Pay(alias, "10050");
            await school.Issue();
            var batch = await school.Settle();
            var invoice = await school.Api.Post("/v1/invoices/", new
            {
                app_id = "SCHOOLFEES",
                entity_id = "ST-MARYS",
                customer = new { name = "A Parent", phone = "0712000001" },
                items = new[] { InvoiceSteps.Item(1000, "E") },
            }).Is(201, "invoice");
            await school.Api.Post($"/v1/invoices/{invoice["id"]}/send/", new { channel = "sms" }).Is(200);

            batch.Has(new { amount = "200000.00" });
            await Eventually.Passes(() => Assert.Equal(21, school.Receiver.Requests.Count));
            Assert.Equal(20, school.Receiver.Requests.DistinctBy(request => request.Json["transid"]).Count());
            await Eventually.Passes(async () => Assert.Single(
                (await http.Api.Get("/sandbox/messages/").Is(200)).Items("data"), message => message["to"] == "+255712000001"));
            await http.Storage.Completed($"{batch["id"]}-1");
            Assert.All(workers.Append(http), process => Assert.DoesNotMatch("(warn|fail|crit): ", process.Output));
        }
        finally
        {
            foreach (var worker in workers) await worker.DisposeAsync();
        }
    }
}
