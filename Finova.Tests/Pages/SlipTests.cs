using Finova.Tests.Support;

namespace Finova.Tests.Pages;

public sealed class SlipTests : MerchantTest
{
    [Theory]
    [InlineData("tin", "abc", "does not look like a TIN")]
    [InlineData("mobile_provider", "M-Pessa", "is not a wallet that we know")]
    [InlineData("bank_account_number", "not a number!", "does not look like an account number")]
    public async Task An_entitys_form_asks_about_a_likely_slip_and_takes_it_if_it_is_meant(string field, string typed, string question)
    {
        var form = await (await School.SignIn()).Open("/dashboard/entities/ST-MARYS/edit");
        Dictionary<string, object> fields = field.StartsWith("bank")
            ? new() { ["settlement_method"] = "bank", ["bank_name"] = "CRDB", ["bank_account_name"] = "St Marys", [field] = typed }
            : new() { [field] = typed };

        var asked = await form.Browser.Send(form.Path, form.Fill("/edit", fields)).Says(question);

        Assert.NotEqual(typed, (await Api.Get(Merchant.EntityPath).Is(200, "entity")).Node[field]?.ToString());
        await asked.Submit("/edit").Says("The entity is saved");
        Assert.Equal(typed, (await Api.Get(Merchant.EntityPath).Is(200, "entity"))[field]);
    }

    [Theory, InlineData(-11, true), InlineData(-1, false)]
    public async Task A_due_day_is_asked_about_only_if_it_is_long_past(int months, bool isAsked)
    {
        var form = await (await School.SignIn()).Open("/dashboard/lipa-numbers/new");
        var due_on = $"{DateOnly.FromDateTime(DateTime.UtcNow).AddMonths(months):O}";

        var answer = await form.Browser.Send(form.Path,
            form.Fill("/new", new { name = "Asha", memo = "T1", merchant_amount = "500", due_on }));

        Assert.Equal(isAsked, answer.IsAsking);
        await Api.List("/v1/till-aliases/", isAsked ? 0 : 1);
    }

    [Fact]
    public async Task An_app_needs_no_callback_url_and_its_webhooks_are_then_skipped()
    {
        var owner = await School.SignIn();

        var saved = await owner.Submit("/dashboard/apps/SCHOOLFEES", "/edit", new { callback_url = "" }).Says("The app is saved");

        Assert.Equal("", saved.Fields("/edit")["callback_url"].Single());
        await School.Webhook(await School.Pay(await School.Issue()), "skipped");
        Assert.Empty(Receiver.Requests);
    }
}
