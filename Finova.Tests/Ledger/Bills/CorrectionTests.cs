using Finova.Tests.Products;
using Finova.Tests.Support;

namespace Finova.Tests.Ledger;

/// <summary>Bills are for 500,000, with 502,500 to pay.</summary>
public sealed class CorrectionTests : MerchantTest
{
    [Fact]
    public async Task A_bursary_after_an_instalment_reprices_the_bill_and_the_split_stays_exact()
    {
        var alias = await School.Issue();
        await School.Pay(alias, "200000");

        await Change(alias, "100000").Fails(400, "below_amount_paid");
        await Change(alias, "300000").Is(200, "till_alias").Has(new { expected_total = "301500.00", amount_due = "101500.00" });
        await School.Pay(alias, "101500");

        await School.Balance().Has(new { available = "300000.00" });
        await Change(alias, "400000").Is(200, "till_alias").Has(new { status = "partial", amount_due = "100500.00" });
    }

    [Fact]
    public async Task A_bounced_cheque_is_owed_again_with_its_fee_and_cannot_be_reversed_twice()
    {
        var alias = await School.Issue();
        var cheque = await Api.Post("/v1/payments/manual/", new { alias, amount = "200000", method = "cheque" }).Is(201, "payment");
        await Change(alias, "400000").Is(200, "till_alias").Has(new { fee_waived = "1000.00", amount_due = "201000.00" });

        await Act(cheque, "reverse", new { reason = "Bounced" }).Is(200, "payment").Has(new { is_reversed = true });

        await School.Bill(alias).Has(new { status = "unpaid", fee_waived = "0.00", amount_due = "402000.00" });
        await Act(cheque, "reverse", new { reason = "Again" }).Fails(400, "invalid_state");
    }

    [Fact]
    public async Task One_payment_for_two_children_pays_both_is_listed_once_and_a_refund_follows_it()
    {
        var (first, second) = (await School.Issue(), await School.Issue());
        var payment = await School.Pay(first, "1005000");

        await Act(payment, "apply-excess", new { alias = second }).Is(201, "payment")
            .Has(new { source_payment_id = payment["id"], amount = "502500.00", fee = "2500.00", webhook_id = 0 });

        await School.Balance().Has(new { available = "1000000.00", excess = "0.00" });
        await Api.List("/v1/payments/", 1);
        await Api.List("/v1/payments/?include_applied=true", 2);
        await Api.Post("/v1/refunds/", new { payment_id = payment["id"], amount = "100000", reason = "Left", reopen = true }).Is(201);
        await School.Bill(first).Has(new { status = "paid" });
        await School.Bill(second).Has(new { amount_due = "100000.00", amount_returned = "100000.00" });
    }

    [Fact]
    public async Task A_move_takes_its_fee_along_and_tells_only_an_app_that_asked()
    {
        var (wrong, right) = (await School.Issue(), await School.Issue(new { merchant_amount = "300000" }));
        var payment = await School.Pay(wrong);
        await Api.Patch(Merchant.AppPath, new { callback_corrections = true }).Is(200);

        var moved = await Act(payment, "move", new { alias = right, reason = "Wrong child" }).Is(201, "payment");

        moved.Has(new { merchant_amount = "300000.00", fee = "1500.00", excess = "201000.00" });
        await School.Bill(wrong).Has(new { status = "unpaid", amount_due = "502500.00" });
        await School.Balance().Has(new { available = "300000.00", excess = "201000.00" });
        await School.Webhook(moved);
        await Act(payment, "move", new { alias = await School.Issue(), reason = "Again" }).Fails(400, "invalid_state");
    }

    [Fact]
    public async Task A_move_that_would_overdraw_the_entity_changes_nothing()
    {
        var (wrong, right) = (await School.Issue(), await School.Issue(new { merchant_amount = "300000" }));
        var payment = await School.Pay(wrong);
        await Api.Post("/v1/settlements/", new { entity_id = "ST-MARYS" }).Is(201);

        await Act(payment, "move", new { alias = right, reason = "Wrong child" }).Fails(400, "insufficient_funds");

        await School.Bill(wrong).Has(new { status = "paid" });
    }

    [Fact]
    public async Task A_chargeback_takes_excess_first_and_cannot_exceed_what_was_collected()
    {
        var payment = await School.Pay(await School.Issue(), "600000");
        var body = JsonData.Of(new { entity_id = "ST-MARYS", amount = "100000", reason = "Disputed" });

        await Api.Post("/v1/reserves/chargeback/", body.With(new { amount = "50000000000" })).Fails(400, "exceeds_collections");
        await Api.Post("/v1/reserves/chargeback/", body.With(new { transid = payment["transid"] })).Is(201);

        (await Api.List("/v1/chargebacks/", 1))[0].Has(new { from_excess = "97500.00", from_available = "2500.00" });
    }

    [Fact]
    public async Task An_entity_that_bears_the_fee_gets_the_rest_and_cash_waives_its_share()
    {
        var alias = await School.Issue(new { fee_bearer = "entity" });
        await School.Bill(alias).Has(new { expected_total = "500000.00", fee = "2500.00" });

        await Api.Post("/v1/payments/manual/", new { alias, amount = "200000", method = "bank_deposit" }).Is(201);
        await School.Bill(alias).Has(new { amount_due = "300000.00", fee_waived = "1000.00" });
        await School.Pay(alias, "300000").Has(new { merchant_amount = "298500.00", fee = "1500.00" });

        await Api.Post("/v1/till-aliases/", Merchant.BillBody(new { fee_bearer = "entity", merchant_amount = "0.01" }))
            .Fails(400, "fee_exceeds_amount");
    }

    [Fact]
    public async Task A_request_for_the_old_amount_is_canceled_and_its_bill_stays_open()
    {
        var alias = await School.Issue();
        var request = await Api.Post(RequestSteps.Path, new { channel = "card", alias, email = "payer@example.com" })
            .Is(201, "payment_request");

        await Change(alias, "300000").Is(200);

        await School.Becomes(request, "canceled").Has(new { reason = "bill_changed" });
        await School.Bill(alias).Has(new { status = "unpaid" });
    }

    private Task<Reply> Change(string alias, string amount) => Api.Patch($"/v1/till-aliases/{alias}/", new { merchant_amount = amount });

    private Task<Reply> Act(JsonData payment, string action, object body) => Api.Post($"/v1/payments/{payment["id"]}/{action}/", body);
}
