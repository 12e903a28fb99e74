using System.Text;
using CsCheck;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Tests.Foundation;

namespace Finova.Tests.Ledger;

public sealed class NotificationTests
{
    private static readonly string[] Bodies =
    [
        """{"transid":"504-A","utilityref":"63675386","amount":"502,500.00","msisdn":"255787000001","operator":"MPESA-TZ"}""",
        """{"transid":504,"utilityref":63675386,"amount":502500.5,"currency":"tzs","result":"SUCCESS","extra":{"a":[1]}}""",
        """{"transid":"504-A","result":"FAIL","resultcode":"403"}""",
        "transid=504-A&utilityref=6367+5386&amount=502500&phone=%2B255787000001&channel=MPESA-TZ&reference=0289999288",
    ];

    [Fact]
    public void Any_body_gives_a_named_refusal_or_a_remittance_that_can_be_stored() =>
        Inputs.Bytes(Bodies).AreReadOrRefused(Remittance.Read, (_, remittance) =>
        {
            Assert.Equal(remittance, Stored.Parse<Remittance>(Stored.Json(remittance)));
            if (remittance.Result == RemittanceResult.Failed)
                return;
            Assert.InRange(remittance.Transid.Length, 1, 255);
            Assert.InRange(remittance.Amount.Value, 0.01m, Amount.Max);
            Assert.Equal(remittance.Amount.Value, remittance.Money?.Major ?? remittance.Amount.Value);
        });

    [Fact]
    public void Json_and_a_form_give_the_same_fields() => Gen.Select(Inputs.Text("Ng’ombe & é=1+1"), Gen.Long[1, 999_999]).ForAll(input =>
    {
        var (name, amount) = (Encoding.UTF8.GetString(Encoding.UTF8.GetBytes($"<{input.Item1}>")), input.Item2);
        Assert.All([Wire.Json(new { name, amount }), $"name={Uri.EscapeDataString(name)}&amount={amount}"], body =>
        {
            var fields = NotificationFields.Parse(Encoding.UTF8.GetBytes(body)).Value;
            Assert.Equal((name, $"{amount}"), (fields.Text(new(), "name"), fields.Text(new(), "amount")));
        });
    });

    [Theory]
    [InlineData("502500"), InlineData("502500.000"), InlineData("5.025E5"), InlineData("\"502500\""), InlineData("\"502500.00\"")]
    [InlineData("\"502,500.00\"")]
    public void An_amount_is_read_as_a_number_or_as_text(string amount) =>
        Assert.Equal("502500.00", Read($"\"amount\":{amount}").Value.Money.Text);

    [Theory]
    [InlineData("\"502.500\""), InlineData("0"), InlineData("-502500"), InlineData("1e400"), InlineData("0.001"), InlineData("true")]
    [InlineData("[502500]"), InlineData("1,\"amount\":2")]
    public void An_amount_that_is_doubtful_is_refused_by_name(string amount) =>
        Assert.Equal(["amount"], Read($"\"amount\":{amount}").Refusal?.Fields.Keys);

    [Theory]
    [InlineData("\"result\":null", RemittanceResult.Success)]
    [InlineData("\"result\":\"success\",\"resultcode\":0,\"payment_status\":\"COMPLETED\"", RemittanceResult.Success)]
    [InlineData("\"result\":\"FAIL\",\"resultcode\":\"403\"", RemittanceResult.Failed)]
    [InlineData("\"result\":\"PENDING\"", RemittanceResult.Unclear)]
    [InlineData("\"result\":false", RemittanceResult.Unclear)]
    [InlineData("\"result\":{\"status\":\"FAILED\"}", RemittanceResult.Unclear)]
    [InlineData("\"result\":\"FAILED\",\"result\":\"SUCCESS\"", RemittanceResult.Unclear)]
    [InlineData("\"result\":\"SUCCESS\",\"result\":\"FAILED\"", RemittanceResult.Unclear)]
    [InlineData("\"result\":\"SUCCESS\",\"payment_status\":\"CANCELLED\"", RemittanceResult.Unclear)]
    [InlineData("\"status\":\"FAILED\"", RemittanceResult.Unclear)]
    [InlineData("\"payment_status\":\"PENDING\"", RemittanceResult.Unclear)]
    [InlineData("\"result\":\"SUCCESS\",\"payment_status\":\"USERCANCELLED\"", RemittanceResult.Unclear)]
    [InlineData("\"status\":\"REVERSED\"", RemittanceResult.Unclear)]
    [InlineData("\"status\":\"a word of next year\"", RemittanceResult.Unclear)]
    [InlineData("\"status\":200", RemittanceResult.Success), InlineData("\"status\":\"paid\"", RemittanceResult.Success)]
    public void Only_a_plain_success_is_booked_and_only_a_plain_failure_is_dropped(string fields, RemittanceResult result) =>
        Assert.Equal(result, Read($"\"amount\":502500,{fields}").Value.Result);

    [Fact]
    public void A_currency_in_an_unknown_shape_is_not_taken_for_shillings() =>
        Assert.Null(Read("""  "amount":502500,"currency":{"code":"USD"}  """).Value.Money);

    [Fact]
    public void A_payer_name_cut_in_the_middle_of_an_emoji_does_not_hold_up_the_payment() =>
        Assert.Equal("502500.00", Read("""  "amount":502500,"name":"Ada \ud83c"  """).Value.Money.Text);

    [Fact]
    public void A_transid_with_bytes_that_are_not_text_is_refused_since_two_such_would_read_alike() =>
        Assert.Equal(["transid"], Remittance.Read("transid=504-%FF&utilityref=63675386&amount=1"u8.ToArray()).Refusal?.Fields.Keys);

    [Fact]
    public void Any_payout_report_gives_a_named_refusal_or_the_status_that_it_names() => Inputs.Bytes(
            """{"reference":"r1","status":"paid","provider_reference":12345}""",
            """{"reference":"r1","status":"failed","reason":"Wallet is full","extra":[{}]}""")
        .AreReadOrRefused(PayoutReport.Read, (body, report) =>
        {
            Assert.NotEmpty(report.Reference);
            Assert.Contains(report.Status.Name(), Encoding.UTF8.GetString(body));
        });

    [Fact]
    public void A_payout_outcome_is_kept_however_long_its_reason()
    {
        var body = Wire.Json(new { reference = "r1", status = "failed", reason = new string('x', 5000) });
        Assert.Equal(ReportedStatus.Failed, PayoutReport.Read(Encoding.UTF8.GetBytes(body)).Value.Status);
    }

    private static Result<Remittance> Read(string fields) =>
        Remittance.Read(Encoding.UTF8.GetBytes($$"""{"transid":"504-A","utilityref":"63675386",{{fields}}}"""));
}
