using System.Globalization;
using System.Text.Json;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Products;

namespace Finova.Functions.Adapters;

/// <summary>Begins a charge on a wallet, a card or a one-off bank account.</summary>
public sealed class FlutterwaveCharges(FlutterwaveApi api, Settings settings, PublicUrl publicUrl, Clock clock) : IChargeProvider
{
    private const int LongestSessionMinutes = 1440;

    private static readonly Dictionary<string, string> WalletCountries =
        new() { ["TZS"] = "tanzania", ["UGX"] = "uganda", ["RWF"] = "rwanda" };

    public ChargeProvider Name => ChargeProvider.Flutterwave;

    public bool IsConfigured => api.IsConfigured;

    public TimeSpan PollEvery => TimeSpan.FromMinutes(1);

    public bool Offers(RequestChannel channel, Currency currency) => channel switch
    {
        RequestChannel.MobileMoney => WalletCountries.ContainsKey(currency.Code),
        RequestChannel.BankTransfer => settings.Flutterwave.BankTransferCurrencies.Split(',', StringSplitOptions.TrimEntries)
            .Contains(currency.Code, StringComparer.OrdinalIgnoreCase),
        _ => true,
    };

    public Task<ChargeAnswer> StartAsync(PaymentRequest request) => request.Channel switch
    {
        RequestChannel.MobileMoney => ChargeWalletAsync(request),
        RequestChannel.Card => OpenCheckoutAsync(request),
        _ => OpenAccountAsync(request),
    };

    public Task<ChargeAnswer> QueryAsync(PaymentRequest request, string? transactionId) =>
        FlutterwaveVerification.AskAsync(api, request.Reference, transactionId);

    private async Task<ChargeAnswer> ChargeWalletAsync(PaymentRequest request)
    {
        var currency = request.Amount.Currency;
        var reply = await api.PostAsync($"/charges?type=mobile_money_{WalletCountries[currency.Code]}", new(FieldsOf(request))
        {
            ["email"] = request.Email?.ToString() ?? settings.Flutterwave.Email,
            ["phone_number"] = request.Phone!.Value.TrimStart('+'),
            ["network"] = NetworkOf(request.MobileProvider, currency),
            ["order_id"] = currency.Code == "RWF" ? request.Reference : null,
            ["redirect_url"] = publicUrl.Of(request.ReturnPath),
        });
        if (reply.Worked && reply.Data.Text("status") == "failed")
            return new(ChargeState.Failed, FlutterwaveReply.Shorten(reply.Data.Text("processor_response")) ?? reply.Message);
        return AnswerOf(reply, PageAt(reply.Json.Text("meta", "authorization", "redirect"))
            ?? (reply.Data.Text("id") is null ? null : new NextAction(NextActionType.ApproveOnPhone)));
    }

    private async Task<ChargeAnswer> OpenCheckoutAsync(PaymentRequest request)
    {
        var reply = await api.PostAsync("/payments", new(FieldsOf(request))
        {
            ["redirect_url"] = publicUrl.Of(request.ReturnPath),
            ["customer"] = new { Email = request.Email!.ToString() },
            ["customizations"] = new { Title = request.PayeeName, Description = request.Name },
            ["payment_options"] = "card",
            // Flutterwave's reference has this at the top, and its guide has it within `configurations`.
            ["session_duration"] = MinutesLeft(request),
            ["configurations"] = new { SessionDuration = MinutesLeft(request) },
        });
        return AnswerOf(reply, PageAt(reply.Data.Text("link")));
    }

    private async Task<ChargeAnswer> OpenAccountAsync(PaymentRequest request)
    {
        var reply = await api.PostAsync("/charges?type=bank_transfer", new(FieldsOf(request))
        {
            ["email"] = request.Email!.ToString(),
            ["narration"] = request.PayeeName,
            ["is_permanent"] = false,
            ["expires"] = MinutesLeft(request) * 60,
        });
        var account = reply.Json.At("meta", "authorization");
        // The customer is told the request's amount, so an account that wants another would be paid wrongly.
        return decimal.TryParse(account.Text("transfer_amount"), CultureInfo.InvariantCulture, out var wanted)
            && wanted != request.Amount.Major
            ? new(ChargeState.Unclear, "Flutterwave's account asks for another amount. It may be set to charge its fee to the customer.")
            : AnswerOf(reply, AccountOf(account));
    }

    private static Dictionary<string, object?> FieldsOf(PaymentRequest request) => new()
    {
        ["tx_ref"] = request.Reference,
        ["amount"] = request.Amount.Major,
        // Without it Flutterwave charges naira.
        ["currency"] = request.Amount.Currency.Code,
    };

    private static ChargeAnswer AnswerOf(FlutterwaveReply reply, NextAction? next) =>
        reply.Worked && next is not null
            ? new(ChargeState.Pending) { NextAction = next, ProviderReference = FlutterwaveReply.Shorten(reply.Data.Text("flw_ref")) }
            : reply.IsRefusal ? new(ChargeState.Failed, reply.Message)
            : new(ChargeState.Unclear, reply.Trouble);

    /// <summary>Merchants send a browser to this link, so no other scheme will do.</summary>
    private static NextAction? PageAt(string? link) =>
        Uri.TryCreate(link, UriKind.Absolute, out var url) && url.Scheme is "https" or "http"
            ? new(NextActionType.OpenUrl, url.AbsoluteUri)
            : null;

    private static NextAction? AccountOf(JsonElement? account) =>
        (account.Text("transfer_bank"), account.Text("transfer_account")) is ({ } bank, { } number)
            ? new(NextActionType.PayIntoAccount, BankName: bank, BankAccountNumber: number, Narration: account.Text("transfer_note"))
            : null;

    /// <summary>Null leaves it to Flutterwave. So it is for M-Pesa, which its documents and its SDK spell differently.</summary>
    private static string? NetworkOf(string? wallet, Currency currency) =>
        (string.Concat((wallet ?? "").Where(char.IsAsciiLetter)).ToUpperInvariant(), currency == Currency.Tzs) switch
        {
            ("AIRTEL" or "AIRTELMONEY", _) => "AIRTEL",
            ("TIGO" or "TIGOPESA" or "MIXX" or "MIXXBYYAS" or "YAS", true) => "TIGO",
            ("HALOPESA" or "HALOTEL", true) => "HALOPESA",
            ("MTN" or "MTNMOMO", false) => "MTN",
            _ => null,
        };

    private int MinutesLeft(PaymentRequest request) =>
        (int)Math.Clamp(Math.Ceiling((request.ExpiresAt - clock.Now).TotalMinutes), 1, LongestSessionMinutes);
}
