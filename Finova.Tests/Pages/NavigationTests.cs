using Finova.Core.Merchants;
using Finova.Tests.Ledger;
using Finova.Tests.Support;

namespace Finova.Tests.Pages;

public sealed class NavigationTests : MerchantTest
{
    [Fact]
    public async Task Each_role_is_offered_the_sections_for_its_job()
    {
        Assert.Equal(["Billing", "Money", "Developers", "Account"], Texts(await (await School.SignIn()).Open("/dashboard/"), "span"));
        var bursar = await (await School.SignIn(Role.Bursar)).Open("/dashboard/");
        Assert.Equal(["Billing", "Money", "Account"], Texts(bursar, "span"));
        Assert.DoesNotContain("Team", Texts(bursar, "a"));
        var support = await (await School.Runner.SignInStaff(StaffRole.Support)).Open("/staff/");
        Assert.Equal(["Accounts", "Exceptions", "Stuck payouts", "Audit log"], Texts(support, "a"));
    }

    [Fact]
    public async Task Transfers_stay_out_of_sight_until_the_account_makes_one()
    {
        var customer = $"/dashboard/customers/{await School.FundedSender()}";
        var owner = await School.SignIn();
        foreach (var path in new[] { "/dashboard/", "/dashboard/entities/ST-MARYS", customer })
            Assert.DoesNotMatch("(?i)transferring|transfers|new transfer|as a sender", (await owner.Open(path)).Html.Body.TextContent);

        await owner.Quote("1,000").Submit("/send").Says("The transfer is on its way");

        Assert.Contains("Transfers", Texts(await owner.Open("/dashboard/").Says("Transferring"), "a"));
        await owner.Open(customer).Says("KYC as a sender");
    }

    [Fact]
    public async Task The_checklist_follows_an_account_to_its_first_live_payout()
    {
        var owner = await School.SignIn();
        Assert.Equal(["Take a test payment", "Get verified", "Take a live payment", "Get paid out"], await ToDo());
        await School.Pay(await School.Issue());
        await School.GoLive();
        Assert.Equal(["Take a live payment", "Get paid out"], await ToDo());
        await School.Pay(await School.Issue());
        Assert.Equal(["Get paid out"], await ToDo());
        await School.Settle("paid");
        Assert.Null((await owner.Open("/dashboard/")).Html.QuerySelector(".steps"));

        async Task<IEnumerable<string>> ToDo() =>
            (await owner.Open("/dashboard/")).Html.QuerySelectorAll(".steps a").Select(link => link.TextContent);
    }

    [Theory, InlineData("/dashboard/paymnets"), InlineData("/dashboard/entities/ST-MARYS/settle"), InlineData("/staff/no/such.page")]
    public async Task An_unknown_address_is_a_page_with_a_way_back(string path)
    {
        var page = await (await School.SignIn()).Open(path).Says("Not found", 404);
        Assert.Equal("/dashboard/", page.Link("Back to the start"));
    }

    private static IEnumerable<string> Texts(Shown page, string element) =>
        page.Html.QuerySelectorAll($".side > nav {element}").Select(one => one.TextContent);
}
