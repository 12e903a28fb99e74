using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Products;
using Finova.Tests.Simulation;

namespace Finova.Tests.Ledger;

public class PayoutLimitTests
{
    private readonly MemorySchool _school = new();

    [Fact]
    public void A_wallets_cap_adds_at_most_a_hundred_batches_a_day_and_the_rest_follows_on_later_days()
    {
        _school.World.Machine.IsConfigured = false;
        _school.Collect(990_000_000_000);

        _school.Settle();
        _school.World.Time.Run(20);
        Assert.Equal(101, _school.Payouts.Count);

        _school.Settle();
        _school.PassDays();
        Assert.Equal(202, _school.Payouts.Count);
    }

    [Fact]
    public void A_rail_that_asks_for_three_minutes_is_left_alone_for_three_minutes()
    {
        var machine = _school.World.Machine;
        (machine.ShortestWait, machine.Intercept) = (TimeSpan.FromMinutes(3), _ => Task.FromResult<RailAnswer>(new RailAnswer.Unclear("")));
        _school.Collect(1000);

        _school.Settle();
        _school.World.Time.Run(10);

        // A minute is a second here. Each query finds nothing, and so is followed by a resend.
        var waits = machine.Sent.Zip(machine.Sent.Skip(1), (one, next) => (int)(next.At - one.At).TotalSeconds);
        Assert.Equal([3, 3, 4], waits.Take(3));
    }

    [Theory, InlineData("KES", "0712 345 678"), InlineData("UGX", "+255712345678"), InlineData("TZS", "+254712345678")]
    public void An_entitys_wallet_must_be_in_the_country_of_its_currency(string currency, string msisdn)
    {
        var entity = Tenant.Read<NewEntity>(new
        {
            EntityId = "ABROAD",
            Name = "Abroad",
            SettlementMethod = "mobile_money",
            MobileProvider = "MPESA",
            PayoutCurrency = currency,
            msisdn,
        });

        var refusal = _school.Try((on, owner) => on.Get<EntityActions>().CreateAsync(owner, Tenant.App, entity)).Refusal;

        Assert.StartsWith("must begin with +25", refusal.Fields["msisdn"]);
    }

    [Fact]
    public void A_Kenyan_recipient_typed_without_a_country_code_is_not_sent_to_Tanzania() => Assert.Equal(
        "must begin with +254 to pay in KES",
        Transfer([Recipient("0712 345 678", "KES", "Supplier", metadata: null)]).Refusal.Fields["recipients[0].msisdn"]);

    [Theory, InlineData("<"), InlineData("\u007F"), InlineData("\\"), InlineData("😀")]
    public void Fifteen_recipients_with_the_largest_metadata_and_names_are_all_paid(string filler)
    {
        var note = string.Concat(Enumerable.Repeat(filler, 4080 / (filler == "\\" ? 2 : System.Text.Encoding.UTF8.GetByteCount(filler))));
        var name = string.Concat(Enumerable.Repeat("😀", 200));
        _school.Collect(500_000);
        _school.Do((on, owner) => on.Get<EndpointActions>().CreateAsync(owner, Tenant.Read<NewWebhookEndpoint>(
            new { AppId = Tenant.App, Url = "https://school.example/events", Events = (string[])["transfer.paid"] })));

        var transfer = Transfer([.. Enumerable.Repeat(Recipient("0754000111", "TZS", name, note), 15)]).Value.Transfer;
        _school.World.Time.Run(120);

        Assert.Equal(TransferStatus.Paid, _school.Latest<Transfer>(transfer.Id).Status);
        Assert.Single(_school.World.Receivers.Seen, delivery => delivery.Body.Contains("transfer.paid"));
        Assert.Empty(_school.World.Log.Failures);
    }

    [Fact]
    public void Recipients_that_are_too_large_to_store_are_refused_by_name()
    {
        var emoji = string.Concat(Enumerable.Repeat("😀", 200));
        var largest = $$"""
            {"name": "{{emoji}}", "amount": 1000, "currency": "TZS", "settlement_method": "bank", "bank_name": "{{emoji}}",
             "bank_account_number": "1", "bank_account_name": "{{emoji}}", "bank_branch": "{{emoji}}",
             "metadata": {"a": "{{new string('<', 4080)}}"} }
            """;
        _school.Collect(500_000);

        Assert.Equal(["recipients[0]"], Transfer([.. Enumerable.Repeat(largest, 15)]).Refusal.Fields.Keys);
        Assert.Equal(500_000, _school.Shillings(LedgerAccount.Available));
    }

    /// <summary>As JSON text, so that its characters are sent unescaped.</summary>
    private static string Recipient(string msisdn, string currency, string name, string metadata) => $$"""
        {"name": "{{name}}", "amount": 1000, "currency": "{{currency}}", "settlement_method": "mobile_money", "msisdn": "{{msisdn}}",
         "mobile_provider": "MPESA", "metadata": {"a":"{{metadata?.Replace("\\", "\\\\")}}"} }
        """;

    private Result<TransferReply> Transfer(string[] recipients)
    {
        var request = RequestReader.Read<NewTransfer>(System.Text.Json.JsonElement.Parse($$"""
            {"app_id": "APP", "entity_id": "SCHOOL", "sender_id": "{{_school.Tenant.NewSender(_school.World, Mode.Live)}}",
             "funding": "balance", "recipients": [{{string.Join(',', recipients)}}]}
            """)).Value;
        return _school.Try((on, owner) => on.Get<TransferActions>().CreateAsync(owner, request));
    }
}
