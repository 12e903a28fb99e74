using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Tests.Support;

namespace Finova.Tests.Adapters;

[Collection(nameof(SharedFlutterwave))]
public sealed class FlutterwaveChargeTests(FlutterwaveStandIn standIn) : FlutterwaveTest(standIn)
{
    [Theory]
    [InlineData("TZS", "+255684000111", "Airtel Money", "tanzania", "AIRTEL", "approve_on_phone")]
    [InlineData("UGX", "+256772000111", "mtn", "uganda", "MTN", "open_url")]
    [InlineData("RWF", "+250788000111", "MTN", "rwanda", "MTN", "open_url")]
    public async Task A_wallet_is_charged_in_its_country_and_a_poll_books_it(
        string currency, string phone, string wallet, string country, string network, string next)
    {
        await School.Entity(new { entity_id = "BRANCH", payout_currency = currency, msisdn = phone });
        await School.SetKyc("approved", "BRANCH");

        var request = await Ask(JsonData.Of(Wallet)
            .With(new { entity_id = "BRANCH", currency, phone, mobile_provider = wallet, email = (string)null }));

        request.At("next_action").Has(new { type = next });
        var (url, sent) = Start(request);
        Assert.Equal($"/charges?type=mobile_money_{country}", url);
        sent.Has(new { amount = 502500, currency, phone_number = phone[1..], network, email = "payments@finova.example" });
        var transaction = Pay(request, type: "mobilemoney");
        await Reaches(request, "succeeded");
        Assert.Equal(500000, (await PaymentOf(transaction)).Number("merchant_amount"));
    }

    /// <summary>The stand-in's customer pays 100 of the fee on top.</summary>
    [Theory, InlineData(9000, 492_825, 9675), InlineData(9000, null, 8900)]
    public async Task What_Flutterwave_keeps_is_booked_as_the_operators_cost(int fee, int? settled, int cost)
    {
        var request = await Ask();
        var transaction = Pay(request, status: "pending");
        (transaction.Fee, transaction.Settled, transaction.Status) = (fee, settled, "successful");

        await CallBack(transaction);

        var (journal, book) = (School.Runner.Storage.Get<Journal>(), BookId.Operator(Mode.Live));
        var entry = await Eventually.Passes(async () => Assert.Single(
            (await journal.PageAsync(book, 1, (await journal.BookAsync(book)).Sequence, new PageQuery())).Value.Data,
            one => one.Reference == $"FLW-{transaction.Id}"));
        Assert.Equal(cost, ProviderCosts.AmountOf(entry).Major);
        Assert.Equal(500000, (await PaymentOf(transaction)).Number("merchant_amount"));
    }

    [Fact]
    public async Task A_card_gets_a_page_that_ends_with_the_request_and_returns_to_Finova()
    {
        var request = await Ask(new { expires_at = DateTimeOffset.UtcNow.AddMinutes(19.9) });

        request.Has(new { status = "pending", provider = "flutterwave" })
            .At("next_action").Has(new { type = "open_url", url = "https://flutterwave.example/pay" });
        var back = new Uri(School.Runner.BaseUrl, $"/checkout/{request["reference"]}/return").AbsoluteUri;
        Start(request).Body.Has(new { amount = 502500, currency = "TZS", session_duration = 20, redirect_url = back });
        Start(request).Body.At("configurations").Has(new { session_duration = 20 });
    }

    [Fact]
    public async Task A_bank_transfer_gets_an_account_only_in_the_currencies_of_the_setting()
    {
        await School.Entity(new { entity_id = "BRANCH", payout_currency = "UGX", msisdn = "+256772000111" });
        await School.SetKyc("approved", "BRANCH");
        await School.Api.Post(Requests, Body(new { channel = "bank_transfer", entity_id = "BRANCH", currency = "UGX" }))
            .Fails(400, "provider_not_configured");

        var request = await Ask(new { channel = "bank_transfer" });

        request.At("next_action").Has(new { type = "pay_into_account", bank_name = "Mock Bank", bank_account_number = "0067100155" });
        Start(request).Body.Has(new { expires = 86400, is_permanent = false });
        await CallBack(Pay(request, type: "bank_transfer"));
        await Read(request).Has(new { status = "succeeded" });
    }

    [Fact]
    public async Task A_callback_a_poll_and_the_browsers_return_racing_for_one_charge_book_it_once()
    {
        var request = await Ask();
        var (polled, release, byId) = (new TaskCompletionSource(), new TaskCompletionSource(), 0);
        Flutterwave.Network = async (url, _, pass) =>
        {
            var isPoll = url.EndsWith(request["reference"]);
            if (isPoll) polled.TrySetResult();
            if (url.EndsWith("/verify") && Interlocked.Increment(ref byId) == 4) release.SetResult();
            if (isPoll || url.EndsWith("/verify")) await release.Task;
            await pass();
        };
        await polled.Task.WaitAsync(TimeSpan.FromSeconds(30));
        var transaction = Pay(request);

        Task<Reply>[] returns = [Return(request, $"{transaction.Id}"), Return(request, $"{transaction.Id}")];
        await Task.WhenAll([CallBack(transaction), CallBack(transaction), .. returns]);

        Assert.True(release.Task.IsCompleted, "Not all four asked Flutterwave.");
        Assert.All(await Task.WhenAll(returns), reply => Assert.InRange(reply.Status, 200, 399));
        await Read(request).Has(new { status = "succeeded", payment_id = (await PaymentOf(transaction))["id"] });
        Assert.Single(await School.Ledger());
        await School.Balance().Has(new { available = "500000.00", excess = "0.00" });
    }

    [Fact]
    public async Task Another_amount_is_booked_and_the_request_is_mispaid()
    {
        var request = await Ask();

        await CallBack(Pay(request, amount: 201000.000m));

        await Read(request).Has(new { status = "mispaid" });
        await School.Balance().Has(new { available = "200000.00" });
    }

    [Fact]
    public async Task Another_currency_goes_to_the_exception_queue()
    {
        var request = await Ask();
        var transaction = Pay(request, currency: "UGX");

        await CallBack(transaction);
        await CallBack(transaction);

        await Read(request).Has(new { status = "exception", reason = "wrong_currency" });
        var held = Assert.Single(await Cases($"FLW-{transaction.Id}"));
        Assert.Equal((CaseReason.WrongCurrency, "502500"), (held.Reason, held.Held.Text));
        Assert.Empty(await School.Ledger());
    }

    [Fact]
    public async Task A_failure_followed_by_a_success_under_one_reference_is_paid()
    {
        var request = await Ask();
        var failure = Pay(request, "failed");
        await CallBack(failure);
        await Read(request).Has(new { status = "failed", reason = "declined", error = "Insufficient funds" });

        await CallBack(Pay(request));
        await CallBack(failure);

        await Read(request).Has(new { status = "succeeded", reason = (string)null });
        await School.Balance().Has(new { available = "500000.00" });
    }

    [Fact]
    public async Task A_bill_paid_by_card_and_by_Lipa_Number_at_the_same_moment_shows_the_second_as_excess()
    {
        var alias = await School.Issue();
        var request = await School.Api.Post(Requests, new { channel = "card", email = "parent@example.com", alias })
            .Is(201, "payment_request");

        await Task.WhenAll(School.Pay(alias), CallBack(Pay(request)));

        var payments = await School.Api.List("/v1/payments/?entity_id=ST-MARYS", 2);
        Assert.Equal(["0.00", "502500.00"], payments.Select(payment => payment["excess"]).Order());
        await School.Balance().Has(new { available = "500000.00", excess = "502500.00" });
    }

    [Fact]
    public async Task A_reversal_is_one_chargeback()
    {
        var (request, transaction) = await Paid();

        transaction.Status = "reversed";
        await Task.WhenAll(CallBack(transaction), CallBack(transaction));

        await Read(request).Has(new { status = "refunded", reason = "reversed" });
        await PaymentOf(transaction).Has(new { charged_back = "502500.00" });
        await School.Balance().Has(new { available = "-2500.00" });
    }

    [Theory]
    [InlineData(400, """{"status":"error","message":"Amount is too high"}""", "provider_refused", "Amount is too high")]
    [InlineData(401, """{"status":"error","message":"Invalid authorization key"}""", "provider_unavailable", "did not accept")]
    [InlineData(400, "<html>Blocked</html>", "provider_unavailable", "status 400")]
    [InlineData(200, """{"status":"success","data":{"link":"javascript:alert(1)"}}""", "provider_unavailable", "status 200")]
    public async Task A_card_page_that_cannot_be_had_is_a_clear_failure(int status, string body, string reason, string detail)
    {
        Intercept("/payments", http => FlutterwaveStandIn.Send(http, status, body));

        var request = await Ask().Has(new { status = "failed", reason, next_action = (string)null });

        Assert.Contains(detail, request["error"]);
    }

    [Fact]
    public async Task A_slow_Flutterwave_holds_up_no_Lipa_Number_payment_and_the_wallet_is_charged_once()
    {
        var arrived = new TaskCompletionSource();
        Flutterwave.Network = (url, http, _) =>
        {
            if (url.StartsWith("/charges")) arrived.TrySetResult();
            return Task.Delay(Timeout.Infinite, http.RequestAborted);
        };
        var asking = Ask(Wallet);
        await arrived.Task.WaitAsync(TimeSpan.FromSeconds(30));

        await School.Pay(await School.Issue());
        Assert.False(asking.IsCompleted);

        var request = await asking.Has(new { status = "pending" });
        Flutterwave.Network = null;
        await CallBack(Pay(request, type: "mobilemoneytz"));
        await Read(request).Has(new { status = "succeeded" });
        Assert.Equal("/charges?type=mobile_money_tanzania", Start(request).Url);
    }

    [Fact]
    public async Task Test_mode_never_calls_Flutterwave_and_no_callback_reaches_it()
    {
        var request = await School.Test.Post(Requests, Body()).Is(201, "payment_request");
        var transaction = Pay(request);

        await CallBack(transaction);
        await Return(request, $"{transaction.Id}");

        await School.Test.Get($"{Requests}{request["id"]}/").Is(200, "payment_request").Has(new { status = "pending" });
        Assert.DoesNotContain(
            Flutterwave.Calls, call => $"{call}".Contains(request["reference"]) || call.Url.Contains($"{transaction.Id}"));
        Assert.Equal(CaseReason.UnknownChargeReference, Assert.Single(await Cases(request["reference"])).Reason);
    }
}
