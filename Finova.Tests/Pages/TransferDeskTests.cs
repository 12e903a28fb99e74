using Finova.Core.Foundation;
using Finova.Core.Products;
using Finova.Tests.Support;
using static Finova.Tests.Pages.TransferForms;

namespace Finova.Tests.Pages;

public sealed class TransferDeskTests : MerchantTest
{
    private Browser _owner, _staff;
    private string _sender;

    private string Account => $"/staff/accounts/{School.Account()}";
    private string Review => $"/staff/senders/{School.Account()}/{_sender}";
    private string Customer => $"/dashboard/customers/{_sender}";

    [Fact]
    public async Task A_live_transfer_needs_the_account_enabled_and_the_sender_approved_as_they_now_are()
    {
        await GoLive();
        await IsRefused("transfers_not_enabled");
        await _staff.Submit(Account, "/enable", new { daily_limit = "100,000" }).Approved();
        await IsRefused("sender_not_approved");

        await _owner.Submit(Customer, "/documents", new { file = KycTests.Pdf }).Says("staff are reviewing");
        await IsRefused("sender_not_approved");
        var review = await Queued();
        Assert.Equal(KycTests.Pdf.Content, (await _staff.Open(review.Link("statement.pdf"))).Bytes);
        var asking = await _staff.Send($"{Review}/approve", review.Fill("/approve"));
        var approved = await _staff.Send($"{Review}/approve", asking.Fill("/approve"));
        await _staff.Open(approved.Header("Location")).Approved();
        await _staff.Await($"/staff/audit?request_id={approved.Header("X-Request-Id")}", $"POST {Review}/approve");
        await _owner.Submit(Customer, "/edit", new { email = "bursar@school.test" }).Says("Approved");
        await IsSent("1,000");

        await _owner.Submit(Customer, "/edit", new { id_type = "passport", id_number = "AB123456" }).Says("staff are reviewing");
        await IsRefused("sender_not_approved");
        review = (await Queued()).Says("AB123456");
        await _owner.Submit(Customer, "/edit", new { id_number = "AB654321" });
        await review.Submit("/approve").Says("changed during the review", 400).Says("AB654321", 400).Submit("/approve").Approved();
        await IsSent("1,000");

        await _staff.Submit(Account, "/disable").Says("Live transfers are disabled");
        await IsRefused("transfers_not_enabled");
        await School.Balance().Has(new { available = "498000.00" });
    }

    [Fact]
    public async Task The_waiver_lets_an_unreviewed_sender_through_but_not_a_rejected_one()
    {
        await GoLive();
        await _staff.Submit(Account, "/enable", new { daily_limit = "100,000", waives_sender_kyc = "true" }).Approved();
        await IsSent("1,000");

        await _staff.Submit(Review, "/reject").Says("Reason ", 400).Submit("/reject", new { reason = "The ID has expired" })
            .Says("is rejected");

        await IsRefused("sender_not_approved");
        await _owner.Open(Customer).Says("Not approved: The ID has expired");
    }

    [Fact]
    public async Task The_daily_limit_can_be_reached_but_not_passed_and_a_refusal_debits_nothing()
    {
        await GoLive();
        await _staff.Submit(Account, "/enable", new { daily_limit = "100,000", waives_sender_kyc = "true" }).Approved();
        await IsSent("60,000");

        await IsRefused("daily_limit_exceeded", "40,001");
        await School.Balance().Has(new { available = "440000.00" });
        await IsSent("40,000");

        await IsRefused("daily_limit_exceeded", "1");
        await School.Balance().Has(new { available = "400000.00" });
    }

    [Fact]
    public async Task Redirecting_a_failed_live_transfer_is_logged_and_told_to_owners_and_a_stale_form_cannot_undo_it()
    {
        await GoLive();
        await _staff.Submit(Account, "/enable", new { daily_limit = "100,000", waives_sender_kyc = "true" }).Approved();
        var sent = await _owner.Quote("1,000", ("recipients[0].msisdn", TransferForms.Refused)).Submit("/send");
        var card = (await _owner.Await(sent.Path, "1 failed")).Link("Stationer");
        var stale = await _owner.Open(card);
        var recipient = $"/v1/transfers/{sent.Path.Split('/')[^1]}/recipients/{card.Split('/')[^1].Split('#')[0]}/";
        await School.Live.Patch(recipient, new { name = "Stationers Ltd" }).Is(200);

        await stale.Submit("/correct", new { msisdn = "0712000555" }).Says("Recipient goes from", 409);
        await _owner.Submit(card, "/correct", new { msisdn = "0712000555" }).Says("is corrected");

        await _owner.Await("/dashboard/activity", "+255712000555");
        await Eventually.Passes(async () => Assert.Contains(await _owner.Person.Messages(),
            text => text.Contains($"{_owner.Person.Email} redirected a live transfer of TZS 1,000")));
    }

    [Fact]
    public async Task A_quote_uses_the_rate_that_staff_set_and_is_refused_once_that_is_changed_stale_or_removed()
    {
        await School.FundedSender();
        (_owner, _staff) = (await School.SignIn(), await School.Runner.SignInStaff());
        await _staff.Submit("/staff/rates", "/rates", new { from = "USD", to = "RWF", mid = "1400", margin = "2", max_age_hours = "1" })
            .Approved();
        await _staff.Open("/staff/rates").Says("USD to RWF Current");

        var quote = await InFrancs().Says("for USD 100 at 1372");
        await _staff.Submit("/staff/rates?from=USD&to=RWF", "/rates", new { mid = "1300" }).Says("1274");
        await WasRefused(await quote.Submit("/send").Says("The price has changed", 400), "price_changed");

        await School.Runner.Storage.Get<Writer>()
            .ChangeAsync(new Partition(Table.Platform, "rates"), async transaction => transaction.Put("rates",
            (await transaction.ReadAsync<Rate[]>("rates"))
                .Select(rate => (rate.From.Code, rate.To.Code) is ("USD", "RWF") ? rate with { SetAt = rate.SetAt.AddHours(-1) } : rate)
                .ToArray()));
        await WasRefused(await InFrancs().Says("Recipient 1: currency has no current rate from USD", 400), "stale_rate");

        await _staff.Open("/staff/rates").Says("USD to RWF Stale").Submit("/USD/RWF/remove").Says("The rate is removed");
        await WasRefused(await InFrancs(), "unknown_currency_pair");

        Task<Shown> InFrancs() => _owner.Quote("137,200",
            ("funding", "collection"), ("currency", "USD"), ("recipients[0].currency", "RWF"), ("recipients[0].msisdn", "+250788000001"));
    }

    private async Task GoLive()
    {
        await School.GoLive();
        _sender = await School.FundedSender();
        (_owner, _staff) = (await School.SignIn(), await School.Runner.SignInStaff());
        await _owner.SwitchTo("live");
    }

    private async Task<Shown> Queued()
    {
        await Eventually.Passes(
            async () => Assert.Single((await _staff.Open("/staff/senders")).Html.QuerySelectorAll($"a[href='{Review}']")));
        return await _staff.Open(Review);
    }

    private Task<Shown> IsSent(string amount) => _owner.Quote(amount).Submit("/send").Says("The transfer is on its way");

    /// <summary>It gets no quote, and the API refuses to send it.</summary>
    private async Task IsRefused(string code, string amount = "1,000")
    {
        await WasRefused(await _owner.Quote(amount), code);
        var recipient = JsonData.Of(TransferForms.Recipient("Stationer", TransferForms.Pays));
        var recipients = new[] { recipient.With(new { amount = amount.Replace(",", "") }).Node };
        var transfer = new { app_id = "SCHOOLFEES", entity_id = "ST-MARYS", sender_id = _sender, funding = "balance", recipients };
        await School.Live.Post("/v1/transfers/", transfer).Fails(403, code);
    }

    /// <summary>A page shows only the sentence. The code is in the audit log.</summary>
    private async Task WasRefused(Shown page, string code)
    {
        Assert.NotNull(page.Html.QuerySelector(".banner.bad"));
        await _staff.Await($"/staff/audit?request_id={page.Header("X-Request-Id")}", $"{page.Status} {code}");
    }
}
