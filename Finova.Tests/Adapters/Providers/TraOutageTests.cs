using Finova.Core.Foundation;
using Finova.Tests.Pages;
using Finova.Tests.Support;
using Microsoft.AspNetCore.Http;

namespace Finova.Tests.Adapters;

[Collection(nameof(SharedTra))]
public sealed class TraOutageTests(TraRunner shared) : TraTest(shared)
{
    [Fact]
    public async Task When_TRA_is_down_for_an_hour_the_invoice_is_paid_without_a_receipt_and_gets_it_later()
    {
        var seller = await Register();
        seller.Network = (request, http, answer) =>
            seller.Uploads.Count <= 5 ? TraStandIn.Down(request, http, answer) : http.Response.WriteAsync(answer());

        var invoice = await Sell();

        await Event(invoice, "invoice.paid").Has(new { status = "paid", fiscal_receipt = (object)null });
        await Event(invoice, "invoice.fiscal_pending").Has(new { status = "fiscal_pending", fiscal_receipt = (object)null });
        Assert.Equal("MFT7AB1", (await Event(invoice, "invoice.fiscal_issued"))["fiscal_receipt.verification_code"]);
        await RetriesCompleted();
        Assert.Equal(6, seller.Uploads.Count);
        Assert.Single(seller.Uploads.Select(upload => upload.Text).Distinct());
        Assert.True(seller.Uploads.Last().At - seller.Uploads.First().At >= TimeSpan.FromSeconds(1.25),
            "The tries were not 15 minutes apart.");
    }

    [Fact]
    public async Task When_TRA_is_down_for_25_hours_the_retries_end_staff_get_a_case_and_a_manual_retry_issues_all_in_order()
    {
        var seller = await Register();
        seller.Network = TraStandIn.Down;
        var first = await Reaches(await Sell(), "fiscal_pending");
        var second = await Reaches(await Sell(), "fiscal_pending");

        await RetriesCompleted();
        Assert.Contains("TRA has not taken its receipts for 24 hours", (await Case(seller)).Detail);
        var tries = seller.Uploads.ToArray();
        await Task.Delay(TimeSpan.FromSeconds(1));

        Assert.Equal(tries.Length, seller.Uploads.Count);
        Assert.True(tries[^1].At - tries[0].At >= TimeSpan.FromSeconds(23.5), "The retries ended early.");
        Assert.Single(tries.Select(upload => upload.Text).Distinct());
        await Receipt(first).Has(new { status = "failed", error = "TRA answered with status 503 and no acknowledgement." });
        seller.Network = null;
        await Retry(second).Is(200, "fiscal_receipt").Has(new { status = "issued", number = 2 });
        await Event(first, "invoice.fiscal_issued");
        Assert.Equal(2, seller.Receipts.Length);
    }

    [Fact]
    public async Task When_TRA_records_a_receipt_and_its_reply_is_lost_the_same_bytes_go_again_and_there_is_one_receipt()
    {
        var seller = await Register();
        seller.Network = (_, http, answer) =>
        {
            seller.Network = null;
            answer();
            http.Abort();
            return Task.CompletedTask;
        };

        await Reaches(await Sell(), "fiscal_issued");

        Assert.Equal(2, seller.Uploads.Count);
        Assert.Equal(seller.Uploads.First().Bytes, seller.Uploads.Last().Bytes);
        Assert.Single(seller.Receipts);
    }

    [Fact]
    public async Task One_entitys_stuck_receipt_holds_up_no_other()
    {
        await School.Entity(new { entity_id = "ANNEX" });
        await School.SetKyc("approved", "ANNEX");
        var (stuck, other, released) = (await Register(), await Register(entity: "ANNEX"), new TaskCompletionSource());
        stuck.Network = async (_, http, answer) =>
        {
            await released.Task.WaitAsync(http.RequestAborted);
            await http.Response.WriteAsync(answer());
        };
        var waiting = await Sell();
        await Eventually.Passes(() => Assert.NotEmpty(stuck.Uploads));

        await Reaches(await Sell(new { entity_id = "ANNEX" }), "fiscal_issued");

        // No error yet, so the first call was still hanging.
        await Receipt(waiting).Has(new { status = "pending", error = (string)null });
        Assert.Equal((0, 1), (stuck.Receipts.Length, other.Receipts.Length));
        released.SetResult();
        await Reaches(waiting, "fiscal_issued");
    }

    [Fact]
    public async Task A_renewed_certificate_signs_what_was_waiting_and_keeps_the_counters()
    {
        var seller = await Register();
        await Reaches(await Sell(), "fiscal_issued");
        seller.Certificate = TraSeller.NewCertificate();
        var invoice = await Reaches(await Sell(), "fiscal_pending");
        await Receipt(invoice).Has(new { error = "TRA answered with code 8: this is not the certificate that TRA issued for the device." });

        await School.Api.Post(Device, seller.Body).Is(201, "fiscal_device").Has(new { next_receipt_number = 3 });

        Assert.Equal("MFT7AB2", (await Reaches(invoice, "fiscal_issued"))["fiscal_receipt.verification_code"]);
    }

    [Fact]
    public async Task A_Z_report_that_is_refused_once_is_sent_again()
    {
        var seller = await Register();
        seller.Network = (_, http, _) =>
        {
            seller.Network = null;
            return http.Response.WriteAsync(TraStandIn.Ack("ZACK", 5));
        };

        await Shared.NextMorning();

        await Eventually.Passes(() => Assert.Equal("ZREPORT", Assert.Single(seller.Recorded).Name));
    }

    [Fact]
    public async Task A_Z_report_that_is_refused_for_an_hour_becomes_a_case_and_lets_receipts_pass()
    {
        var (seller, day) = (await Register(), Shared.Morning);
        seller.Network = (request, http, answer) =>
            http.Response.WriteAsync(request.Text.Contains("<ZREPORT>") ? TraStandIn.Ack("ZACK", 5) : answer());
        await Shared.NextMorning();

        await Reaches(await Sell(), "fiscal_issued");

        Assert.EndsWith(
            $"The Z report of {day:yyyy-MM-dd} was refused. TRA answered with code 5: TRA had an error of its own.",
            (await Case(seller)).Detail);
        (seller.MayLackReports, seller.Network) = (true, null);
    }

    private Task RetriesCompleted() =>
        Shared.Runner.Storage.Completed($"fiscal-{School.Account()}-live-{MerchantId.Restore("ST-MARYS").Key}-1");
}
