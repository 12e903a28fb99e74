using Finova.Tests.Ledger;
using Finova.Tests.Support;
using static Finova.Tests.Products.TransferSteps;

namespace Finova.Tests.Products;

public sealed class TransferTests : MerchantTest
{
    private static readonly object Collection = new { funding = "collection" };

    [Fact]
    public async Task Twenty_transfers_and_a_settlement_never_overdraw_or_spend_the_reserve_or_the_excess()
    {
        await School.Change(new { reserve_percent = "10", payout_min_amount = "0" });
        await School.Pay(await School.Issue(), "602500");
        var body = await School.TransferBody(To("40000"));

        var racing = Enumerable.Range(0, 21).Select(turn => turn == 8 ? School.TrySettle() : Api.Post("/v1/transfers/", body));
        var replies = (await Task.WhenAll(racing)).Where((_, turn) => turn != 8).ToList();

        var sent = replies.Count(reply => reply.Status == 201);
        Assert.All(replies.Where(reply => reply.Status != 201), reply => reply.Fails(400, "insufficient_funds"));
        Assert.Equal(450_000 - (sent * 40_000), Assert.Single(await School.Batches()).Number("amount"));
        await Eventually.Passes(() => School.Balance()
            .Has(new { available = "0.00", reserved = "50000.00", excess = "100000.00", transferring = "0.00", paid_out = "450000.00" }));
        Assert.DoesNotContain(await School.Ledger(), entry => entry.Number("balance") < 0);
    }

    [Fact]
    public async Task The_reserve_that_the_next_batch_would_hold_cannot_be_spent()
    {
        await School.Change(new { reserve_percent = "10" });
        await School.Collect();

        await Api.Post("/v1/transfers/", await School.TransferBody(To("450001"))).Fails(400, "insufficient_funds");
        await School.TransferBecomes(await School.Transfer(null, To("450000")), "paid");
        await Api.Post("/v1/transfers/", await School.TransferBody(To("1"))).Fails(400, "insufficient_funds");
    }

    [Fact]
    public async Task A_failed_recipient_is_corrected_and_paid_once_and_only_its_own_wallet_changes()
    {
        await School.Collect();
        var transfer = await School.Transfer(null, To("1000"), To("2000", Refuses));
        Assert.Contains("refuses", (await School.TransferBecomes(transfer, "failed", "paid failed"))["recipients.1.error"]);

        await Api.Patch(transfer.Path(0), new { msisdn = "+255754000222" }).Fails(400, "invalid_state");
        await Api.Patch(transfer.Path(1), new { msisdn = "+255754000222" }).Is(200);
        await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Api.Post($"{transfer.Path(1)}retry-submission/")));

        var paid = await School.TransferBecomes(transfer, "paid", "paid paid");
        Assert.Equal([(Pays, 1), ("+255754000222", 2)],
            paid.Items("recipients").Select(one => (one["msisdn"], one.Items("attempts").Count)));
        await School.Balance().Has(new { available = "497000.00", in_transit = "0.00", paid_out = "3000.00" });
    }

    [Fact]
    public async Task Canceling_returns_the_failed_and_leaves_what_may_be_paid_and_a_reversal_returns_by_itself()
    {
        await School.Collect();
        var transfer = await School.Transfer(null, To("1000"), To("2000", Refuses), To("4000", Stalls), To("8000", Reverses));
        await School.TransferBecomes(transfer, "processing", "paid failed submitted reversed");

        await Api.Post($"{transfer.Path()}cancel/").Is(200);

        await School.TransferBecomes(transfer, "processing", "paid canceled submitted reversed");
        await School.Balance().Has(new { available = "495000.00", in_transit = "4000.00", paid_out = "1000.00", transferring = "0.00" });
        await Api.Post($"{transfer.Path()}cancel/").Fails(400, "invalid_state");
    }

    [Fact]
    public async Task One_bad_recipient_refuses_the_whole_request_by_position_and_field()
    {
        await School.Collect();

        await Api.Post("/v1/transfers/", await School.TransferBody(To("1000"), To("1000", "12"), To("0.50")))
            .Rejects("recipients[1].msisdn", "recipients[2].amount");
        await Api.Post("/v1/transfers/", await School.TransferBody()).Rejects("recipients");
        await Api.Post("/v1/transfers/", await School.TransferBody(Enumerable.Repeat(To("1"), 1001))).Rejects("recipients");
        var unknown = await Api.Post("/v1/transfers/", await School.TransferBody(To("1000"), To("1000", "+250788000111", "RWF")))
            .Fails(400, "unknown_currency_pair");

        Assert.Contains("recipients[1].currency", unknown.ToString());
        await School.Balance().Has(new { available = "500000.00", transferring = "0.00" });
        Assert.Empty(await Api.List("/v1/transfers/"));
    }

    [Fact]
    public async Task A_thousand_recipients_are_taken_once_under_a_key_or_an_external_id()
    {
        var body = (await School.TransferBody(Enumerable.Range(1, 1000).Select(amount => To($"{amount}"))))
            .With(new { funding = "collection", external_id = "payroll-01" });

        var first = await Api.Idempotent("payroll").Post("/v1/transfers/", body);
        var again = await Api.Idempotent("payroll").Post("/v1/transfers/", body);

        var transfer = first.Is(201, "transfer").Has(new { amount = "500500.00", recipient_count = 1000 });
        Assert.Equal(Enumerable.Range(1, 1000), transfer.Items("recipients").Select(one => (int)one.Number("amount")));
        Assert.Equal((first.Text, "true"), (again.Text, again.Header("Idempotent-Replayed")));
        Assert.Equal(transfer["id"], (await Api.Post("/v1/transfers/", body).Fails(409, "external_id_taken"))["transfer.id"]);
    }

    [Fact]
    public async Task A_collection_pays_nobody_until_it_is_whole_and_is_never_settled_to_the_entity()
    {
        var transfer = (await School.Transfer(Collection, To("300000"), To("200000")))
            .Has(new { status = "awaiting_funds", amount = "500000.00", expected_total = "502500.00" });

        await School.Pay(transfer["alias"], "201000");
        (await School.TransferBecomes(transfer, "awaiting_funds", "pending pending")).Has(new { amount_due = "301500.00" });
        await School.Balance().Has(new { available = "0.00", transferring = "200000.00", in_transit = "0.00" });
        await School.TrySettle().Fails(400, "nothing_to_settle");

        await School.Pay(transfer["alias"], "311500").Has(new { excess = "10000.00", exception = "overpaid" });
        await School.TransferBecomes(transfer, "paid");
        await School.Balance().Has(new { available = "0.00", transferring = "0.00", excess = "10000.00", paid_out = "500000.00" });
    }

    [Fact]
    public async Task A_canceled_collection_is_refunded_to_its_payer_and_later_money_is_excess()
    {
        var transfer = await School.Transfer(Collection, To("500000"));
        await School.Pay(transfer["alias"], "201000");

        await Api.Post($"{transfer.Path()}cancel/").Is(200, "transfer").Has(new { status = "canceled", reason = "canceled_by_merchant" });

        var refund = await School.Reaches((await Api.List("/v1/refunds/", 1))[0], "paid").Has(new { amount = "200000.00" });
        Assert.Contains("+255787000001", refund.ToString());
        await School.Pay(transfer["alias"], "301500").Has(new { exception = "late" });
        await School.Balance().Has(new { available = "0.00", transferring = "0.00", excess = "301500.00", paid_out = "200000.00" });
    }

    [Fact]
    public async Task A_funding_payment_is_given_back_only_by_a_cancel_and_only_to_its_own_payer()
    {
        await School.Change(new { fee_percent = "0" });
        await School.Collect();
        var transfer = await School.Transfer(Collection, To("100000", Refuses));
        var first = await School.Pay(transfer["alias"], "60000");
        await Api.Post($"/v1/till-aliases/{transfer["alias"]}/deactivate/").Fails(400, "invalid_state");
        await School.TryRefund(first).Fails(400, "invalid_state");
        var second = await School.Pay(transfer["alias"], "100000");
        await Api.Post($"/v1/payments/{second["id"]}/accept-excess/").Is(200);
        await School.TransferBecomes(transfer, "failed");

        await Api.Post($"{transfer.Path()}cancel/").Is(200);

        var refunds = (await Api.List("/v1/refunds/", 2)).Select(refund => (refund["payment_id"], refund["amount"]));
        Assert.Equal([(first["id"], "60000.00"), (second["id"], "40000.00")], refunds);
    }

    [Fact]
    public async Task Money_that_returns_after_its_payment_was_charged_back_repays_the_entity_and_not_the_payer()
    {
        var transfer = await School.Transfer(Collection, To("300000"), To("200000", Refuses));
        var payment = await School.Pay(transfer["alias"]);
        await School.TransferBecomes(transfer, "failed");
        await School.ChargeBack("502500", new { transid = payment["transid"] }).Is(201);

        await Api.Post($"{transfer.Path()}cancel/").Is(200);

        await Eventually.Passes(() => School.Balance().Has(new { available = "-302500.00", transferring = "0.00", excess = "0.00" }));
        Assert.Empty(await Api.List("/v1/refunds/"));
    }

    [Fact]
    public async Task A_key_needs_the_transfers_scope_whatever_else_it_holds()
    {
        var key = await School.KeyWith("settlements:write", "payments:write", "transfers:read");
        await key.Post("/v1/transfers/", await School.TransferBody(To("1"))).Fails(403, "insufficient_scope");
    }
}
