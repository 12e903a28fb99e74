using System.Text;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Tests.Support;

namespace Finova.Tests.Ledger;

public sealed class ExceptionQueueTests : MerchantTest
{
    private RunnerStorage Storage => School.Runner.Storage;

    [Theory, InlineData("12345678"), InlineData("not a number")]
    public async Task Money_for_an_unknown_number_waits_once_in_the_suspense_book(string alias)
    {
        var notification = Merchant.Notification(alias);

        await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => School.Notify(notification)));

        var held = Assert.Single(await Storage.Cases(notification["transid"]));
        Assert.Equal((CaseReason.UnknownNumber, "502500.00"), (held.Reason, held.Held?.Text));
        var (journal, suspense) = (Storage.Get<Journal>(), BookId.Suspense(Mode.Test));
        var entries = await journal.PageAsync(suspense, 1, (await journal.BookAsync(suspense)).Sequence, new() { Limit = 100 });
        var entry = Assert.Single(entries.Value.Data, entry => entry.Reference == held.Id.ToString());
        Assert.Equal(["-502500.00", "502500.00"], entry.Postings.Select(posting => posting.Amount.Text).Order(StringComparer.Ordinal));
    }

    [Theory, InlineData(false), InlineData(true)]
    public async Task The_token_decides_the_mode_so_the_other_modes_number_is_unknown(bool liveToken)
    {
        if (!liveToken)
            await School.GoLive();
        var notification = Merchant.Notification(await School.Issue());

        await Api.As(School.Runner.Sandbox[liveToken ? "tips_live_token" : "tips_test_token"])
            .Post("/webhooks/tips/", notification).Is(200);

        Assert.Equal(CaseReason.UnknownNumber, Assert.Single(await Storage.Cases(notification["transid"], liveToken)).Reason);
        Assert.Empty(await School.Ledger());
    }

    [Theory, InlineData("USD"), InlineData("XXX")]
    public async Task Money_in_a_wrong_currency_credits_nobody(string currency)
    {
        var notification = Merchant.Notification(await School.Issue(), new { currency });

        await School.Notify(notification);

        Assert.Equal(CaseReason.WrongCurrency, Assert.Single(await Storage.Cases(notification["transid"])).Reason);
        Assert.Empty(await School.Ledger());
    }

    [Fact]
    public async Task A_known_transid_with_another_amount_or_number_credits_nobody()
    {
        var (alias, other) = (await School.Issue(), await School.Issue());
        var transid = (await School.Pay(alias, "200000"))["transid"];

        await School.Notify(Merchant.Notification(alias, new { transid, amount = "302500" }));
        await School.Notify(Merchant.Notification(alias, new { transid, amount = "302500" }));
        await School.Notify(Merchant.Notification(other, new { transid, amount = "200000" }));
        await School.Notify(Merchant.Notification(alias, new { transid, amount = "200,000.00" }));

        var cases = await Storage.Cases(transid);
        Assert.Equal([CaseReason.TransidMismatch, CaseReason.TransidMismatch], cases.Select(found => found.Reason));
        Assert.Single(await School.Ledger());
    }

    [Fact]
    public async Task An_unreadable_body_gets_400_and_is_kept_byte_for_byte()
    {
        var alias = await School.Issue();
        var bodies = new object[] { "500.000", "lots", "-502500", 0, null }
            .Select(amount => Encoding.UTF8.GetBytes(Merchant.Notification(alias, new { amount }).ToString()))
            .Append(Encoding.UTF8.GetBytes($"{{\"utilityref\": \"{alias}\", \"amount\": 5"))
            .Append(Encoding.UTF8.GetBytes($"{{\"utilityref\": \"{alias}\", \"amount\": 502500}}"))
            .Append([0xFF, 0x00, .. Encoding.UTF8.GetBytes(alias)])
            .ToList();

        foreach (var body in bodies)
            await School.Tips.Post("/webhooks/tips/", new ByteArrayContent(body)).Fails(400);

        var cases = await Storage.Cases(alias);
        Assert.Equal(bodies, cases.Reverse().Select(found => found.Body));
        Assert.All(cases, found => Assert.Equal(CaseReason.Unreadable, found.Reason));
        Assert.Empty(await School.Ledger());
    }
}
