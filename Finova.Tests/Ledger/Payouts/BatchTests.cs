using Finova.Tests.Support;

namespace Finova.Tests.Ledger;

public sealed class BatchTests : MerchantTest
{
    [Fact]
    public async Task Nothing_is_cut_from_an_empty_book_or_below_the_minimum()
    {
        await School.TrySettle().Fails(400, "nothing_to_settle");
        await School.Collect("9999");
        await School.TrySettle().Fails(400, "below_minimum");

        await School.Collect("1");

        await School.Settle().Has(new { amount = "10000.00" });
        await School.TrySettle().Fails(400, "nothing_to_settle");
    }

    [Fact]
    public async Task Cents_are_carried_forward_until_they_make_a_shilling()
    {
        var alias = await School.Issue();

        await School.Pay(alias, "200000");
        await School.Settle().Has(new { amount = "199004.00", brought_forward = "0.00", carried_forward = "0.97" });
        await School.Pay(alias, "302500");
        await School.Settle().Has(new { amount = "300996.00", brought_forward = "0.97", carried_forward = "0.00" });

        await School.BatchesAddUp();
    }

    [Fact]
    public async Task What_exceeds_the_wallet_cap_follows_at_once_in_further_batches_and_the_reserve_is_held_once()
    {
        await School.Change(new { reserve_percent = "10" });
        await School.Collect("40500000");

        await School.Settle().Has(new { amount = "3000000.00", carried_forward = "33450000.00", reserve_held = "4050000.00" });

        await Eventually.Passes(() => School.Balance().Has(new { available = "0.00", reserved = "4050000.00", paid_out = "36450000.00" }));
        await School.HasBatches([.. Enumerable.Repeat(3000000m, 12), 450000]);
        await School.BatchesAddUp();
    }

    [Fact]
    public async Task A_bank_account_has_no_cap_and_keeps_its_leading_zero()
    {
        await School.Change(
            new { settlement_method = "bank", bank_name = "CRDB", bank_account_number = "0150000000001", bank_account_name = "St Marys" });
        await School.Collect("7000000");

        var batch = await School.Settle().Has(new { amount = "7000000.00" });

        Assert.Equal("0150000000001", batch["attempts.0.destination.bank_account_number"]);
    }

    [Fact]
    public async Task A_settlement_or_chargeback_that_is_sent_again_under_its_key_is_made_once()
    {
        await School.Collect();

        for (var sends = 0; sends < 2; sends++)
        {
            await Api.Idempotent("cut").Post("/v1/settlements/", new { entity_id = "ST-MARYS" }).Is(201);
            await Api.Idempotent("debit")
                .Post("/v1/reserves/chargeback/", new { entity_id = "ST-MARYS", amount = 5000, reason = "Disputed" }).Is(201);
            await School.Collect("20000");
        }

        await School.HasBatches(500000);
        await School.Balance().Has(new { available = "35000.00" });
    }

    [Theory]
    [InlineData("+255712000901", "failed", "0.00", "500000.00", "0.00")]
    [InlineData("+255712000902", "submitted", "0.00", "500000.00", "0.00")]
    [InlineData("+255712000903", "paid", "0.00", "0.00", "500000.00")]
    [InlineData("+255712000904", "reversed", "500000.00", "0.00", "0.00")]
    [InlineData("+255712000905", "failed", "0.00", "500000.00", "0.00")]
    public async Task The_simulator_refuses_stalls_pays_silently_reverses_or_fails_by_destination(
        string msisdn, string status, string available, string inTransit, string paidOut)
    {
        await School.Change(new { msisdn });
        await School.Collect();

        await School.Settle(status);

        await School.Balance().Has(new { available, in_transit = inTransit, paid_out = paidOut });
    }

    [Theory, InlineData("+255712000901"), InlineData("+255712000905")]
    public async Task A_batch_that_the_simulator_failed_is_paid_once_its_destination_is_corrected(string msisdn)
    {
        await School.Change(new { msisdn });
        await School.Collect();
        var batch = await School.Settle("failed");

        await School.Change(new { msisdn = "+255712111222" });
        await School.Retry(batch).Is(200);

        Assert.Equal(["failed", "paid"], (await School.Reaches(batch, "paid")).Items("attempts").Select(attempt => attempt["status"]));
    }
}
