using System.Text.RegularExpressions;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Functions.Web.Staff;
using Finova.Tests.Support;
using Microsoft.AspNetCore.Routing;

namespace Finova.Tests.Pages;

/// <summary>Invariant 10: no live money goes to a new place on the word of one member of staff.</summary>
public sealed class SecondPersonTests(OwnRunner own, DeployedSite site) : MerchantTest(own), IClassFixture<OwnRunner>,
IClassFixture<DeployedSite>
{
    /// <summary>Every staff form that one person can use in live mode, and why that is safe.</summary>
    private static readonly Dictionary<string, string> Alone = new()
    {
        ["accounts"] = "It has no entity, and two people must approve any that it gets.",
        ["accounts/{account}/rename"] = "Payouts go by an entity's facts, and not by the account's name.",
        ["accounts/{account}/terms"] = "It shifts money only between a merchant's own balances and Finova's fee.",
        ["accounts/{account}/budgets"] = "No budget is of money.",
        ["accounts/{account}/users/{id}/remove"] = "It stops someone. The next owner is not a first owner.",
        ["accounts/{account}/pause"] = "It only adds to what is stopped.",
        ["accounts/{account}/close"] = "It stops everything.",
        ["accounts/{account}/revoke-keys"] = "It stops programs.",
        ["accounts/{account}/transfers/disable"] = "It stops transfers.",
        ["approvals/approve"] = "This is the second person.",
        ["approvals/decline"] = "It stops a request.",
        ["kyc/{account}/{id}/reject"] = "It stops an entity.",
        ["kyc/{account}/{id}/tick/{subject}/{item}"] = "It approves nothing, and the approver is told how many were only ticked.",
        ["kyc/{account}/company/reviewed"] = "It changes a queue, and no entity's status.",
        ["senders/{account}/{id}/reject"] = "It stops a sender.",
        ["rates/{from}/{to}/remove"] = "It stops conversions, and the next rate is a new one.",
        ["numbers"] = "A number leads only to a bill of an approved entity.",
        ["exceptions/{mode}/{id}/dismiss"] = "It is refused for a case that holds money.",
        ["payouts/hold"] = "It stops payouts.",
        ["payouts/{mode}/{account}/{id}/retry"] = "It goes where it was going, and only after its rail confirms a failure.",
        ["payouts/{mode}/{account}/{id}/cancel"] = "The money returns to where it came from.",
        ["position/{mode}/count"] = "It compares, and books nothing.",
        ["position/{mode}/explain"] = "It ends an alert under the name of whoever explained it, and moves nothing.",
        ["reconciliation"] = "It compares, and books nothing.",
        ["reconciliation/{mode}/{id}/columns"] = "It compares, and books nothing.",
    };

    private static readonly TimeSpan CodeGoesStale = TimeSpan.FromMinutes(11);

    private string Account => $"/staff/accounts/{School.Account()}";

    private string Review => $"/staff/kyc/{School.Account()}/ST-MARYS";

    [Fact]
    public async Task Every_staff_form_passes_through_approval_or_is_listed_with_its_reason_and_support_can_use_none()
    {
        var forms = site.Routes.Where(route => route.RoutePattern.RawText.StartsWith("/staff/")
            && route.Metadata.GetMetadata<HttpMethodMetadata>().HttpMethods.Single() != "GET").ToList();

        Assert.Equal(Alone.Keys.Order(), forms.Where(route => route.Metadata.GetMetadata<ThroughApproval>() is null)
            .Select(route => Regex.Replace(route.RoutePattern.RawText["/staff/".Length..], ":[^}]+", "")).Order());
        var support = await School.Runner.SignInStaff(StaffRole.Support);
        await support.Open(Account).Says("St Marys");
        foreach (var form in forms)
        {
            await support.Send(Regex.Replace(form.RoutePattern.RawText, "{[^}]+}", part =>
                part.Value.Contains("subject") ? "company" : "live"), new StringContent("")).Says("Your role", 403);
        }
    }

    [Fact]
    public async Task A_member_of_staff_alone_cannot_take_over_a_school_and_settle_to_themselves()
    {
        await School.GoLive();
        await School.Pay(await School.Issue(new { merchant_amount = "2000000" }), "2010000");
        var (owner, thief, puppet) = (await Person.CreateAsync(School), await School.Runner.SignInStaff(), new Person(School.Runner));

        // Removing the only owner does not make the next one a first owner.
        var removing = await thief.Send($"{Account}/users/{owner.Id}/remove", (await thief.Open(Account)).Fill("/remove"));
        await removing.Says("the account's only owner").Submit("/remove").Says("They are removed");
        var adding = await thief.Submit(Account, "/users", new { email = puppet.Email, password = Person.Password });
        await thief.Approve(adding.Asked()).Says("someone else must approve", 403);
        await puppet.Start().Says("do not match", 401);

        // Even with the school's own key, the new wallet needs a colleague.
        await Api.Patch(Merchant.EntityPath, new { msisdn = "+255712999888" }).Is(200);
        var approving = await thief.Submit(Review, "/approve").Says("Missing from the checklist: 17 of 17");
        approving.Says("That was MPESA +255712111222");
        await thief.Approve(approving.Asked()).Says("someone else must approve", 403);
        await Api.Post("/v1/settlements/", new { entity_id = "ST-MARYS" }).Fails(403, "entity_not_approved");
        await School.Balance().Has(new { available = "2000000.00", paid_out = "0.00" });
        await Eventually.Passes(async () => Assert.Contains(await owner.Messages(), text => text.Contains("ending in 9888")));
    }

    [Fact]
    public async Task A_typed_statement_makes_no_money_until_a_colleague_in_finance_agrees_and_then_only_once()
    {
        await School.GoLive();
        var (alias, thief) = (await School.Issue(), await School.Runner.SignInStaff());
        var file = ImportFormTests.Csv($"transid,alias,amount,date\n{Merchant.NewTransid()},{alias},502500,2020-03-02");
        var run = await thief.Submit("/staff/reconciliation", "/reconciliation", new { file });
        if (run.Path.EndsWith("/columns")) run = await run.Submit("/columns");

        var asked = (await thief.Await(run.Path, "Book row").Submit("/book/2").Says("It goes to St Marys Primary")).Asked();

        await (await School.Runner.SignInStaff(StaffRole.Compliance, StaffRole.Admin)).Approve(asked).Says("the finance role", 403);
        await School.Balance().Has(new { available = "0.00" });
        await Task.WhenAll((await School.Runner.SignInStaff()).Approve(asked), (await School.Runner.SignInStaff()).Approve(asked));
        await School.Balance().Has(new { available = "500000.00" });
    }

    [Fact]
    public async Task Both_people_give_a_fresh_code_and_several_requests_go_together()
    {
        await School.Entity(new { entity_id = "ST-JUDES" });
        var (first, second) = (await School.Runner.SignInStaff(), await School.Runner.SignInStaff());
        await School.Runner.AdvanceAsync(CodeGoesStale);

        var asking = await first.Send($"{Review}/approve", (await first.Open(Review)).Fill("/approve"));
        Assert.True(asking.WantsCode);
        asking = await asking.Submit("/approve", new { sms_code = "000000x" }).Says("is not right", 400);
        var one = await asking.Submit("/approve", new { sms_code = await first.Person.Code() });
        var two = await first.Submit(Review.Replace("MARYS", "JUDES"), "/approve");

        var forged = await second.Send("/staff/approvals/approve",
            (await second.Open("/profile")).Borrow(new { ids = one.Asked(), confirmed = "yes" }));
        Assert.True(forged.WantsCode);
        await second.Approve(one.Asked(), two.Asked()).Says("2 requests approved and done");
        await Api.Get(Merchant.EntityPath).Is(200, "entity").Has(new { kyc_status = "approved" });
        await second.Open($"/staff/audit?person={second.Person.Email}&account={School.Account()}&subject=st-marys")
            .Says($"Approved by {second.Person.Email}");
    }

    [Fact]
    public async Task A_request_is_void_if_its_subject_changes_or_its_asker_goes_and_lapses_after_72_hours()
    {
        var (first, second) = (await School.Runner.SignInStaff(), await School.Runner.SignInStaff());
        var changed = (await first.Submit(Review, "/approve")).Asked();
        await Api.Patch(Merchant.EntityPath, new { msisdn = "+255712999888" }).Is(200);
        await second.Approve(changed).Says("is void", 400);

        var (old, orphan) = ((await first.Submit(Review, "/approve")).Asked(), (await first.Submit(Review, "/approve")).Asked());
        await second.Submit("/staff/accounts/platform", $"{first.Person.Id}/remove").Says("They are removed");
        await second.Approve(orphan).Says("no longer has the compliance role", 400);
        await School.Runner.AdvanceAsync(TimeSpan.FromHours(72));
        await second.Approve(old).Says("is lapsed", 400);
        await Api.Get(Merchant.EntityPath).Is(200, "entity").Has(new { kyc_status = "pending" });
    }

    [Fact]
    public async Task One_person_may_nudge_a_rate_or_lower_a_limit_but_small_steps_do_not_add_up()
    {
        var staff = await School.Runner.SignInStaff();
        Task<Shown> Set(string mid) => staff.Submit("/staff/rates", "/staff/rates", new { from = "USD", to = "TZS", mid, margin = "1" });

        await Set("2,500").Approved();
        await Set("2700").Says("The rate is set");
        await Set("2800").Says("This is 1.12 times that");
        await staff.Submit(Account, "/enable", new { daily_limit = "1,000,000" }).Approved();
        await staff.Submit(Account, "/enable", new { daily_limit = "500,000" }).Says("enabled on these terms");
        (await staff.Submit(Account, "/enable", new { waives_sender_kyc = "true" })).Asked();

        var outcomes = (await School.Runner.Api.Post("/sandbox/approvals/").Is(200)).Items();
        Assert.Contains(outcomes, one => (one["title"], one["status"]) == ("Set the rate from USD to TZS", "done"));
    }

    [Fact]
    public async Task A_transid_mismatch_shows_the_first_payment_and_can_be_closed_as_no_second_payment()
    {
        await School.GoLive();
        var paid = await School.Pay(await School.Issue());
        await School.Notify(Merchant.Notification(paid["alias"], new { transid = paid["transid"], amount = "502600" }));
        var found = Assert.Single(await School.Runner.Storage.Cases(paid["transid"], live: true));
        var staff = await School.Runner.SignInStaff();

        var page = await staff.Open("/staff/exceptions").Says("The first payment with this transid was TZS 502,500");
        await page.Submit($"{found.Id}/no-second-payment", new { note = "Ticket 77" }).Approved();

        await staff.Open("/staff/exceptions?all=true").Says("No second payment. Ticket 77");
        Assert.Equal(0, (await School.Runner.Storage.Get<Journal>().BookAsync(BookId.Suspense(Mode.Live)))
            .Balances.Of(LedgerAccount.Excess, Currency.Tzs).Minor);
    }
}
