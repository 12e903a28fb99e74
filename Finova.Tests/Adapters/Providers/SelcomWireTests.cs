using System.Text;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Products;
using Finova.Functions.Adapters;
using Finova.Tests.Support;
using Microsoft.AspNetCore.Http;
using Receiver = Finova.Tests.Support.Receiver;

namespace Finova.Tests.Adapters;

public sealed class SelcomWireTests
{
    [Fact]
    public async Task A_call_is_signed_as_in_the_known_vector()
    {
        var (sent, number) = await Call("""{"resultcode": "000", "data": [{"till_alias": "63675386"}]}""",
            selcom => selcom.CreateAliasAsync("TEST CUSTOMER", "TEST-CUSTOMER-1"));

        Assert.Equal("63675386", number.Value.Value);
        Assert.Equal("SELCOM dGVzdC1rZXk=", sent.Headers["Authorization"]);
        Assert.Equal("2019-02-26T09:30:46+03:00", sent.Headers["Timestamp"]);
        Assert.Equal("vendor,name,memo", sent.Headers["Signed-Fields"]);
        Assert.Equal("EDlFSGwbxIu0JJ0i1eqsma7FlBaWBK9hN9w9/liJrlc=", sent.Headers["Digest"]);
    }

    [Theory]
    [InlineData("""{"resultcode": "000", "data": []}""")]
    [InlineData("""{"resultcode": "000", "data": [{"till_alias": "63675387"}]}""")]
    [InlineData("""{"resultcode": "999", "data": [{"till_alias": "63675386"}]}""")]
    [InlineData("[]")]
    public async Task A_reply_without_a_good_number_is_a_refusal(string reply) =>
        Assert.Equal("provider_unavailable", (await Call(reply, selcom => selcom.CreateAliasAsync("A", "B"))).Answer.Refusal.Code);

    [Theory]
    [InlineData("000", "   | COMPLETE | CONFIRMED | Payment successful", "T1", ChargeState.Succeeded)]
    [InlineData("000", "   | COMPLETE | CONFIRMED | Payment successful", "T2", ChargeState.Unclear)]
    [InlineData("000", "   | PENDING | | Waiting", "T1", ChargeState.Unclear)]
    [InlineData("111", "", "T1", ChargeState.Pending)]
    [InlineData("927", "", "T1", ChargeState.Processing)]
    [InlineData("999", "", "T1", ChargeState.Processing)]
    [InlineData("404", "Transaction not found", "T1", ChargeState.Pending)]
    public async Task A_status_query_is_read_by_its_code(string? resultcode, string message, string transid, ChargeState state) =>
        Assert.Equal(state,
            (await Call($"{JsonData.Of(new { resultcode, message, transid })}", selcom => selcom.QueryAsync("T1", null))).Answer);

    [Theory]
    [InlineData(200, "051", "Wallet closed", SelcomOutcome.Failed, SelcomOutcome.Failed)]
    [InlineData(200, "403", "Insufficient float", SelcomOutcome.Failed, SelcomOutcome.Failed)]
    [InlineData(200, "403", "No reponse from upstream system", SelcomOutcome.Unclear, SelcomOutcome.Unclear)]
    [InlineData(200, "403", "Not allowed", SelcomOutcome.Failed, SelcomOutcome.Unclear)]
    [InlineData(401, "401", "Invalid digest", SelcomOutcome.Failed, SelcomOutcome.Unclear)]
    [InlineData(200, "017", "Vendor not found", SelcomOutcome.Failed, SelcomOutcome.Unclear)]
    [InlineData(404, "404", "Not found", SelcomOutcome.Failed, SelcomOutcome.Unclear)]
    [InlineData(404, "404", "Transaction not found", SelcomOutcome.Failed, SelcomOutcome.NotFound)]
    [InlineData(200, "026", "Duplicate transid", SelcomOutcome.Ambiguous, SelcomOutcome.Unclear)]
    [InlineData(200, "068", "Timed out at the bank", SelcomOutcome.Unclear, SelcomOutcome.Unclear)]
    [InlineData(500, "051", "Transaction failed", SelcomOutcome.Unclear, SelcomOutcome.Unclear)]
    [InlineData(200, "0", "", SelcomOutcome.Unclear, SelcomOutcome.Unclear)]
    [InlineData(200, null, "Transaction not found", SelcomOutcome.Unclear, SelcomOutcome.Unclear)]
    public void A_failure_counts_only_if_it_is_about_the_transaction(
        int status, string? resultcode, string message, SelcomOutcome toCommand, SelcomOutcome toQuery)
    {
        var reply = new SelcomReply(
            new(status, Encoding.UTF8.GetBytes($"{JsonData.Of(new { resultcode, message, transid = "T1" })}")), null);

        Assert.Equal((toCommand, toQuery), (reply.ToCommand("T1"), reply.ToQuery("T1")));
    }

    [Theory]
    [InlineData("crdb", null, "CRDBBANK")]
    [InlineData("CRDB Bank PLC", "CORUTZTZ", "CRDBBANK")]
    [InlineData("I&M Bank (T) Ltd", null, "IMBANK")]
    [InlineData("Bank of Africa (Tanzania) Ltd", null, "BOA")]
    [InlineData("Tanzania Commercial Bank", null, "TCB")]
    [InlineData("Commercial Bank", null, null)]
    [InlineData("National Bank", null, null)]
    [InlineData("Bank of Tanzania", null, null)]
    [InlineData("NMB or CRDB", null, null)]
    [InlineData("Equity Bank Kenya", null, null)]
    [InlineData("Equity Bank", "EQBLKENA", null)]
    public void A_bank_is_never_guessed(string name, string? swift, string? code) =>
        Assert.Equal(code, CodeOf(new(SettlementMethod.Bank, BankName: name, BankSwift: swift)));

    [Theory]
    [InlineData("m-pesa", "+255712111222", "VMCASHIN")]
    [InlineData("Mixx by Yas", "+255712111222", "TPCASHIN")]
    [InlineData("HALOPESATZ", "+255712111222", "HPCASHIN")]
    [InlineData("Some new wallet", "+255712111222", "CASHIN")]
    [InlineData(null, "+255712111222", "CASHIN")]
    [InlineData("MPESA", "+254712111222", null)]
    public void An_unknown_Tanzanian_wallet_is_left_to_Selcom_to_find(string? wallet, string phone, string? code) =>
        Assert.Equal(code, CodeOf(new(SettlementMethod.MobileMoney, new PhoneNumber(phone), wallet)));

    private static string CodeOf(Destination to) => SelcomCodes.Of(to).IsOk(out var code, out _) ? code : null;

    private static async Task<(Received Sent, T Answer)> Call<T>(string reply, Func<SelcomCollections, Task<T>> call)
    {
        await using var server = await Receiver.StartAsync();
        server.Script = (_, http) => http.Response.WriteAsync(reply);
        using var http = new ProviderHttp();
        var settings = new Settings
        {
            Selcom = new() { Url = new(server.Url), ApiKey = "test-key", ApiSecret = "test-secret", Vendor = "SHOP203" },
        };
        var clock = new Clock(new TimeOfTheVector());
        var answer = await call(new SelcomCollections(new SelcomGateway(http, settings, clock), settings));
        return (Assert.Single(server.Requests), answer);
    }

    private sealed class TimeOfTheVector : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => new(2019, 2, 26, 6, 30, 46, TimeSpan.Zero);
    }
}
