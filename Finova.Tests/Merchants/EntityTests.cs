using Finova.Core.Foundation;
using Finova.Core.Merchants;
using Finova.Tests.Support;

namespace Finova.Tests.Merchants;

public sealed class EntityTests : MerchantTest
{
    private static readonly JsonData Bank = JsonData.Parse("""
        {"settlement_method": "bank", "bank_name": "CRDB", "bank_account_number": "0150000000001", "bank_account_name": "St Judes"}
        """);

    [Fact]
    public async Task An_entity_starts_pending_on_the_default_terms()
    {
        var entity = await Api.Get("/v1/apps/schoolfees/entities/st-marys/").Is(200, "entity");

        entity.Has(Merchant.EntityBody(new { payout_min_amount = "10000.00" }));
        entity.Has(new { kyc_status = "pending", fee_fixed = "0.00", reserve_days = 30 });
        Assert.Equal((0.5m, 0m), (entity.Number("fee_percent"), entity.Number("reserve_percent")));
    }

    [Fact]
    public async Task A_bank_entity_keeps_every_digit_of_its_account_number()
    {
        var body = Bank.With(new { entity_id = "ST-JUDES", name = "St Judes", payout_schedule = "weekly", bank_swift = "CORUTZTZ" });

        await Api.Post(Merchant.EntitiesPath, body.With(new { metadata = new { ward = 4 } })).Is(201);

        await Api.Get($"{Merchant.EntitiesPath}ST-JUDES/").Is(200, "entity").Has(body).Has(new { metadata = new { ward = 4 } });
    }

    [Fact]
    public async Task Every_missing_or_bad_field_of_an_entity_is_named()
    {
        await Api.Post(Merchant.EntitiesPath, new { entity_id = "A", name = "A", settlement_method = "bank", payout_schedule = "daily" })
            .Rejects("bank_name", "bank_account_number", "bank_account_name");

        var bad = new { msisdn = "0712", mobile_provider = "", payout_schedule = "hourly", fee_percent = -1, reserve_percent = 101 };
        await Api.Post(Merchant.EntitiesPath, Merchant.EntityBody(bad).With(new { entity_id = "B" })).Rejects([.. JsonData.Of(bad).Names]);
    }

    [Fact]
    public async Task Phones_are_stored_in_E164_whatever_the_prefix_says_of_the_provider()
    {
        foreach (var msisdn in new[] { "0712000001", "0712 000 001", "255712000001", "+255 712 000 001", "00255712000001" })
        {
            await School.Entity(new { entity_id = Merchant.NewTransid(), msisdn, mobile_provider = "MPESA" })
                .Has(new { msisdn = "+255712000001", mobile_provider = "MPESA" });
        }
    }

    [Fact]
    public async Task An_override_below_the_accounts_floor_is_a_403()
    {
        var (store, account) = (School.Runner.Storage.Get<IStore>(), KeyText.Parse(Api.Key).Value.Account);
        var stored = await store.ReadAsync<Account>(account.Partition, Account.RowKey);
        await store.UpsertAsync(account.Partition, Account.RowKey, stored with { Floors = Terms.Default });

        await Api.Patch(Merchant.EntityPath, new { fee_percent = "0.49" }).Fails(403);
        await Api.Post(Merchant.EntitiesPath, Merchant.EntityBody(new { entity_id = "ST-JUDES", reserve_days = 29 })).Fails(403);
        await Api.Patch(Merchant.EntityPath, new { fee_percent = "0.5", reserve_days = 30 }).Is(200);
    }

    [Fact]
    public async Task An_entity_belongs_to_one_app()
    {
        await Api.Post("/v1/apps/", School.AppBody(new { app_id = "SHOP" })).Is(201);

        Assert.Empty(await Api.List("/v1/apps/SHOP/entities/"));
        await Api.Get("/v1/apps/SHOP/entities/ST-MARYS/").Fails(404);
        await Api.Patch("/v1/apps/SHOP/entities/ST-MARYS/", new { name = "Moved" }).Fails(404);
        await Api.Post("/v1/till-aliases/", Merchant.BillBody(new { app_id = "SHOP" })).Fails(404);
    }

    [Theory, InlineData("pending"), InlineData("rejected")]
    public async Task A_live_bill_needs_approved_KYC_and_a_test_bill_does_not(string status)
    {
        await School.SetKyc(status);

        await School.Live.Post("/v1/till-aliases/", Merchant.BillBody()).Fails(403, "entity_not_approved")
            .Has(new { error = "entity_not_approved" });
        await School.Test.Post("/v1/till-aliases/", Merchant.BillBody()).Is(201);

        await School.SetKyc("approved");
        await School.Live.Post("/v1/till-aliases/", Merchant.BillBody()).Is(201);
    }

    [Fact]
    public async Task Changing_the_name_or_where_the_money_goes_puts_KYC_back_to_pending_but_payments_still_arrive()
    {
        await School.GoLive();
        var alias = await School.Issue();

        foreach (var change in new object[] { new { name = "St Marys" }, new { msisdn = "0712000001" }, Bank, new { bank_name = "NMB" } })
        {
            await School.SetKyc("approved");
            await Api.Patch(Merchant.EntityPath, change).Is(200, "entity").Has(new { kyc_status = "pending" });
            await Api.Post("/v1/till-aliases/", Merchant.BillBody()).Fails(403, "entity_not_approved");
        }

        await School.Pay(alias).Has(new { merchant_amount = "500000.00" });
    }

    [Fact]
    public async Task Other_changes_and_the_same_values_again_leave_KYC_approved()
    {
        await School.GoLive();

        await Api.Patch(Merchant.EntityPath, new { name = "St Marys Primary", msisdn = "0712 111 222", payout_schedule = "monthly" })
            .Is(200, "entity").Has(new { kyc_status = "approved", payout_schedule = "monthly" });
    }

    [Fact]
    public async Task A_bill_is_in_the_payout_currency_which_is_fixed_after_the_first_bill()
    {
        await Api.Patch(Merchant.EntityPath, new { payout_currency = "USD" }).Is(200);
        await Api.Post("/v1/till-aliases/", Merchant.BillBody()).Rejects("currency");
        await Api.Patch(Merchant.EntityPath, new { payout_currency = "TZS" }).Is(200);

        await School.Issue();

        await Api.Patch(Merchant.EntityPath, new { payout_currency = "USD" }).Fails(400);
        await School.Live.Patch(Merchant.EntityPath, new { payout_currency = "USD" }).Fails(400);
    }
}
