using Finova.Core.Foundation;
using Finova.Core.Merchants;
using Finova.Tests.Ledger;
using Finova.Tests.Support;

namespace Finova.Tests.Pages;

/// <summary>
/// These see or change the whole platform, so they have a runner of their own. Only the trial balance's test has live money.
/// </summary>
public sealed class StaffTests(OwnProcess own) : MerchantTest(own), IClassFixture<OwnProcess>
{
    private const string Cases = "/staff/exceptions", Payouts = "/staff/payouts";

    [Fact]
    public async Task Assigning_books_the_money_once_with_the_usual_webhook()
    {
        var (staff, alias) = (await StaffInTestMode(), await School.Issue());
        var (id, transid) = await Stray();
        var (page, otherTab) = (await staff.Await(Cases, transid), await staff.Open(Cases));

        await page.Submit($"{id}/assign", new { alias = "99999997" }).Says("Lipa Number ", 400);
        await staff.Send($"{Cases}/test/{id}/dismiss", page.Borrow(new { note = "Nothing to do" })).Says("holds money", 400);
        await page.DoubleClick($"{id}/assign", new { alias }).Says("being booked");

        await School.Webhook((await School.Payment(transid)).Has(new { alias }));
        await otherTab.Submit($"{id}/refund").Says("has already dealt with this", 400);
        await School.Balance().Has(new { available = "500000.00", excess = "0.00" });
        Assert.DoesNotContain(transid, (await staff.Open(Cases)).Text);
    }

    [Fact]
    public async Task A_refund_closes_the_case_and_canceling_the_refund_opens_it_again()
    {
        var staff = await StaffInTestMode();
        var (id, transid) = await Stray(new { msisdn = "255712000901" });

        var page = await staff.Await(Cases, transid).DoubleClick($"{id}/refund").Says("The refund is made");
        Assert.DoesNotContain(transid, page.Text);
        var refund = await RefundOf(transid);
        await Eventually.Passes(() => staff.Submit(Payouts, $"{refund}/retry").Says("being tried again"), seconds: 30);
        await Eventually.Passes(() => staff.Submit(Payouts, $"{refund}/cancel").Says("its money is back"), seconds: 30);

        await staff.Await(Cases, transid).Submit($"{id}/assign", new { alias = await School.Issue() });
        await School.Payment(transid);
    }

    [Theory, InlineData("direct", "The refund is on its way"), InlineData("cancel", "its money is back")]
    public async Task A_refund_with_no_way_back_waits_to_be_given_a_wallet_or_canceled(string action, string notice)
    {
        var staff = await StaffInTestMode();
        var (id, transid) = await Stray(new { msisdn = "" });
        await staff.Await(Cases, transid).Submit($"{id}/refund");
        var refund = await RefundOf(transid);

        await staff.Await(Payouts, refund).Submit($"{refund}/{action}", action == "direct" ? new { msisdn = "0712 000 001" } : null)
            .Says(notice);

        await School.Runner.Storage.Judged(transid);
        await Eventually.Passes(
            async () => Assert.Equal(action == "cancel", (await staff.Open(Cases)).Text.Contains(transid)), seconds: 30);
        Assert.DoesNotContain(refund, (await staff.Open(Payouts)).Text);
    }

    [Fact]
    public async Task A_case_with_no_money_is_closed_with_a_note()
    {
        var staff = await StaffInTestMode();
        var (id, transid) = await Stray(new { amount = "<script>alert(1)</script>" });
        var page = await staff.Await(Cases, transid).Says("<script>alert(1)</script>");

        await staff.Send($"{Cases}/test/{id}/refund", page.Borrow(null)).Says("holds no money", 400);
        page = await page.Submit($"{id}/dismiss").Says("Note ", 400).Submit($"{id}/dismiss", new { note = "Asked the aggregator" })
            .Says("The case is closed");

        Assert.DoesNotContain(transid, page.Text);
        await staff.Open($"{Cases}?all=true").Says("Asked the aggregator (user-");
    }

    [Fact]
    public async Task The_trial_balance_shows_where_all_live_money_is()
    {
        await School.GoLive();
        await School.Collect();
        await School.Settle();
        await School.Collect("100000");
        await Stray(new { amount = "7000" });

        var page = await (await School.Runner.SignInStaff()).Await("/staff/trial-balance", "Sandbox merchant");

        string[] expected =
        [
            "Received | −610,000", "Fees | 3,000", "Available | 100,000", "Reserved | 0", "In transit | 0", "Excess | 7,000",
            "Paid out | 500,000",
            "Charged back | 0", "Taken by entity | 0", "Transferring | 0", "Exchange | 0", "Exchange margin | 0", "Rounding | 0",
            "Provider costs | 0", "Sum | 0",
        ];
        Assert.Equal(expected, page.Rows[^expected.Length..]);
        Assert.Contains("Sandbox merchant | 603,000 | 3,000 | 500,000", page.Rows);
    }

    [Fact]
    public async Task A_range_is_added_once_and_an_overlap_is_refused()
    {
        var page = await (await School.Runner.SignInStaff()).Open("/staff/numbers");

        page = await page.Submit("/numbers", new { range = "636-637" }).Says("seven digits", 400)
            .DoubleClick("/numbers", new { range = "6360000 - 6369999" }).Says("The range is added");

        Assert.Equal(["6360000 – 6369999 | 10,000 | 10,000"], page.Rows);
        await page.Submit("/numbers", new { range = "6369999-6370000" }).Says("overlaps 6360000-6369999", 400);
    }

    [Fact]
    public async Task New_terms_bind_the_account_and_the_audit_log_says_who_set_them()
    {
        var person = await Person.CreateAsync(School.Runner, AccountId.Platform, Role.Staff);
        var (staff, account) = (await person.SignIn(), $"/staff/accounts/{School.Account()}");
        var form = (await staff.Open(account)).Fill("/terms", new { fee_percent = "1,5 %", fee_fixed = "1,000/=", reserve_days = "7" });

        var saved = await staff.Send($"{account}/terms", form);

        await School.Bill(await School.Issue()).Has(new { expected_total = "508500.00" });
        (await staff.Await($"/staff/audit?request_id={saved.Header("X-Request-Id")}", person.Email)).Says($"POST {account}/terms")
            .Says("303");
        await staff.Open("/staff/audit?request_id=req_unknown").Says("No request has that id");
    }

    [Fact]
    public async Task Lockouts_forms_and_sign_outs_hold_across_two_runners()
    {
        await using var peer = await School.Process.StartPeerAsync();
        Uri[] runners = [School.Runner.BaseUrl, peer.BaseUrl];
        var (guessed, texted) = (await Person.CreateAsync(School), await Person.CreateAsync(School));

        var guesses = await Task.WhenAll(Enumerable.Range(0, 8).Select(n => guessed.Start("a wrong guess", runners[n % 2])));
        Assert.Equal([401, 401, 401, 401, 401, 429, 429, 429], guesses.Select(guess => guess.Status).Order());
        foreach (var runner in runners) await guessed.Start(at: runner).Says("Too many wrong passwords", 429);

        var page = await texted.Start();
        var browser = page.Browser;
        for (var sent = 1; sent <= 5; sent++)
        {
            browser.BaseUrl = runners[sent % 2];
            page = await page.Submit("/resend").Says(sent < 5 ? "We sent another code" : "Too many codes", sent < 5 ? 200 : 429);
        }
        Assert.Equal(5, (await texted.Messages()).Length);
        await page.Submit("/login/code", new { code = await texted.Code() }).IsAt("/dashboard/");

        var (form, there) = (await browser.Open("/dashboard/api-keys"), browser.Copy());
        there.BaseUrl = runners[0];
        var made = await Task.WhenAll(
            new[] { browser, there }.Select(one => one.Follow(form.Path, form.Fill("/api-keys", new { name = "Billing" }))));
        Assert.StartsWith("sk_test_", Assert.Single(made.Select(shown => shown.Secret).Distinct()));
        await form.Submit("/logout");
        await there.Open("/dashboard/").IsAt("/login");
    }

    private async Task<Browser> StaffInTestMode() => (await (await School.Runner.SignInStaff()).SwitchTo("test")).Browser;

    /// <summary>Money for a number that nobody has.</summary>
    private async Task<(string Id, string Transid)> Stray(object changes = null)
    {
        var notification = Merchant.Notification("12345674", changes);
        await School.Tips.Post("/webhooks/tips/", notification);
        return (Assert.Single(await School.Runner.Storage.Cases(notification["transid"], School.IsLive)).Id.ToString(),
            notification["transid"]);
    }

    private async Task<string> RefundOf(string transid) =>
        (await School.Runner.Storage.Cases(transid))[0].Resolution.Note.Split(' ')[^1].TrimEnd('.');
}
