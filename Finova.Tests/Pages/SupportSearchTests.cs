using Finova.Core.Merchants;
using Finova.Core.Operations;
using Finova.Tests.Ledger;
using Finova.Tests.Support;

namespace Finova.Tests.Pages;

public sealed class SupportSearchTests(OwnRunner own) : MerchantTest(own), IClassFixture<OwnRunner>
{
    [Fact]
    public async Task Support_finds_one_timeline_by_anything_that_a_caller_quotes_before_and_after_it_is_indexed()
    {
        var (alias, reference) = (await School.Issue(), Merchant.NewTransid());
        var sent = Merchant.Notification(alias, new { reference, msisdn = "255787654321" });
        var reply = await School.Tips.Post("/webhooks/tips/", sent);
        var payment = await School.Payment(sent["transid"]);
        await School.Webhook(payment);
        var batch = await School.Settle("paid");
        await School.Notify(Merchant.Notification("99999990", new { transid = $"{reference}-lost" }));
        var support = (await (await School.Runner.SignInStaff(StaffRole.Support)).SwitchTo("test")).Browser;

        foreach (var _ in new[] { "in the inbox", "in the index" })
        {
            foreach (var text in new[]
            {
                sent["transid"].ToLowerInvariant(), alias, "0787 654 321", reference, payment["id"], reply.Header("X-Request-Id"),
            })
            {
                await support.Open($"/staff/search?q={text}").Says($"\"utilityref\":\"{alias}\"").Says($"was booked to Lipa Number {alias}")
                    .Says("delivered").Says($"Sent as {batch["reference"]}");
            }
            await support.Open($"/staff/search?q={batch["reference"]}").Says("Settlement of TZS 500,000");
            await support.Await($"/staff/search?q={reference}-lost", "It went to the exception queue");
            await (await School.SignIn()).Open($"/dashboard/search?q={reference}").Says(sent["transid"]);
            await Api.Post("/sandbox/clock/", new { advance_seconds = 120 }).Is(200);
            await School.Runner.Storage.Get<SupportIndex>().FollowAsync();
        }
    }

    [Fact]
    public async Task An_assigned_case_leads_on_to_its_payment_and_the_audit_log_finds_its_approval()
    {
        await School.GoLive();
        var (stray, alias) = (Merchant.Notification("99999990"), await School.Issue());
        await School.Notify(stray);
        var (staff, support) = (await School.Runner.SignInStaff(), await School.Runner.SignInStaff(StaffRole.Support));
        var queue = await staff.Await("/staff/exceptions", stray["transid"]);
        var action = queue.Form("/assign").GetAttribute("action");

        var first = queue.Submit("/assign", new { alias });
        await first;
        await staff.Send(action, queue.Fill("/assign", new { alias })).Says("A request about this already waits");
        await first.Approved();

        await support.Await($"/staff/search?q={stray["transid"]}", $"was booked to Lipa Number {alias}");
        await support.Open($"/staff/audit?subject={action.Split('/')[^2]}").Says("Approval done");
        await support.Open("/staff/search?q=st-marys").Says("The entity was made");
        var account = await support.Open($"/staff/accounts/{School.Account()}").Says("is not for your role");
        Assert.Empty(account.Html.QuerySelectorAll("main form[method=post]"));
    }
}
