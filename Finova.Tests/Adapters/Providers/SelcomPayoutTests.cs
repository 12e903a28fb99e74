using Finova.Tests.Ledger;
using Finova.Tests.Pages;
using Finova.Tests.Support;
using Microsoft.AspNetCore.Http;

namespace Finova.Tests.Adapters;

[Collection(nameof(SharedSelcom))]
public sealed class SelcomPayoutTests(SelcomStandIn selcom) : SelcomTest(selcom)
{
    [Fact]
    public async Task A_settlement_and_a_refund_go_to_their_wallets()
    {
        var payment = await School.Collect();
        var refund = await School.Refund(payment, new { amount = "100000" });
        var batch = await School.Settle();

        MoneyCall(refund).Has(new { utilitycode = "VMCASHIN", utilityref = "255787000001", amount = 100000 });
        MoneyCall(batch)
            .Has(new { utilitycode = "VMCASHIN", utilityref = "255712111222", amount = 400000, vendor = "SHOP203", pin = "4343" });
        batch.At("attempts.0").Has(new { provider_reference = Selcom.Transactions[batch["reference"]].Reference });
    }

    [Theory]
    [InlineData(false, "999", "unknown")]
    [InlineData(true, "999", "unknown")]
    [InlineData(false, "111", "submitted")]
    [InlineData(true, "927", "submitted")]
    public async Task A_payout_in_doubt_is_sent_once_though_it_is_retried_and_Selcom_loses_sight_of_it(
        bool toBank, string code, string status)
    {
        if (toBank) await BankIs("CRDB Bank Plc");
        await School.Collect();
        Selcom.PayoutCode = code;
        var batch = await School.Settle(status);
        var held = Selcom.Transactions[batch["reference"]];

        held.Code = SelcomStandIn.NotFound;
        Assert.Equal(status == "unknown" ? 200 : 400, (await School.Retry(batch)).Status);
        await Selcom.QueriedAgain(batch["reference"]);
        held.Code = "000";

        await School.Reaches(batch, "paid").Has(new { reference = batch["reference"] });
        MoneyCall(batch).Has(toBank
            ? new { recipientFiCode = "CRDBBANK", recipientAccount = "0150123456700", recipientName = "Mary's & Co", amount = 500000 }
            : new { utilityref = "255712111222", amount = 500000 });
    }

    [Fact]
    public async Task A_payout_that_never_arrived_goes_again_under_its_reference_only_once_Selcom_says_so()
    {
        await School.Collect();
        Selcom.Outage = SelcomStandIn.Html;
        var batch = await School.Settle("unknown");
        await School.Retry(batch).Is(200);
        await Selcom.QueriedAgain(batch["reference"]);
        MoneyCall(batch);

        Selcom.Outage = null;

        await School.Reaches(batch, "paid").Has(new { reference = batch["reference"] });
        Assert.Equal(2, Selcom.Calls("process", batch["reference"]).Length);
    }

    [Fact]
    public async Task A_failed_payout_takes_a_new_reference_only_when_a_query_confirms_the_failure()
    {
        await School.Collect();
        Selcom.PayoutCode = "051";
        var batch = await School.Settle("failed");

        Selcom.Outage = http =>
            http.Response.WriteAsync("""{"resultcode": "403", "result": "FAIL", "message": "Source IP not whitelisted"}""");
        await School.Retry(batch).Fails(400, "invalid_state");
        (Selcom.Outage, Selcom.PayoutCode) = (null, "000");
        await School.Retry(batch).Is(200);

        var paid = await School.Reaches(batch, "paid");
        Assert.NotEqual(MoneyCall(batch)["transid"], MoneyCall(paid)["transid"]);
    }

    [Fact]
    public async Task An_unknown_bank_fails_before_anything_is_sent_and_is_paid_once_corrected()
    {
        await BankIs("Commercial Bank");
        await School.Collect();

        var batch = await School.Settle("failed");
        Assert.Contains("is not one bank on Selcom's list", batch.ToString());
        await BankIs("NMB");
        await School.Retry(batch).Is(200);

        MoneyCall(await School.Reaches(batch, "paid")).Has(new { recipientFiCode = "NMB" });
        Assert.Empty(Selcom.Calls("", batch["reference"]));
    }

    [Fact]
    public async Task Staff_see_the_name_on_the_destination_or_why_there_is_none()
    {
        var (staff, review) = (await Selcom.Runner.SignInStaff(), $"/staff/kyc/{School.Account()}/ST-MARYS");


        await staff.Open(review).Says("ST MARYS <PRIMARY> SCHOOL");
        Selcom.Calls("namelookup")[^1].Has(new { utilitycode = "CASHIN" });

        await School.Change(new { mobile_provider = "Airtel Money" });
        await staff.Open(review).Says("ST MARYS <PRIMARY> SCHOOL");
        Selcom.Calls("namelookup")[^1].Has(new { utilitycode = "AMCASHIN", utilityref = "255712111222" });

        await BankIs("NMB Bank");
        await staff.Open(review).Says("ST MARYS <PRIMARY> SCHOOL");
        Selcom.Calls("qwiksend/lookup")[^1].Has(new { bank = "NMB", account = "0150123456700" });

        Selcom.Outage = http => Task.Delay(Timeout.Infinite, http.RequestAborted);
        await staff.Open(review).Says("Unavailable. Selcom did not answer within 4 seconds.");
    }

    private JsonData MoneyCall(JsonData payout) => Assert.Single(Selcom.Calls("process", payout["reference"]));

    private async Task BankIs(string name)
    {
        await School.Change(
            new { settlement_method = "bank", bank_name = name, bank_account_number = "0150123456700", bank_account_name = "Mary's & Co" });
        await School.SetKyc("approved");
    }
}
