using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Core.Products;

/// <summary><see cref="Waits"/> is for the simulator's page, whose buttons choose another.</summary>
public enum SimulatedOutcome { Waits, Succeeds, Declines, NeverAnswers, PaysHalf, SucceedsLate, Reverses }

/// <summary>Stands in for both providers. The request's row holds what is to happen, so it keeps no state.</summary>
[Service]
public sealed class SimulatedCharges(PublicUrl publicUrl) : IChargeProvider
{
    private static readonly Dictionary<string, SimulatedOutcome> Magic = new()
    {
        ["800"] = SimulatedOutcome.Succeeds,
        ["801"] = SimulatedOutcome.Declines,
        ["802"] = SimulatedOutcome.NeverAnswers,
        ["803"] = SimulatedOutcome.PaysHalf,
        ["804"] = SimulatedOutcome.SucceedsLate,
        ["805"] = SimulatedOutcome.Reverses,
    };

    public ChargeProvider Name => ChargeProvider.Flutterwave;

    public bool IsConfigured => true;

    public TimeSpan PollEvery => TimeSpan.FromSeconds(3);

    /// <summary>By a wallet's number that ends in 000801 and so on, or a merchant amount of exactly 801 and so on.</summary>
    public static SimulatedOutcome OutcomeOf(PaymentRequest request, Bill bill) => request.Channel switch
    {
        RequestChannel.MobileMoney when request.Phone?.Value[^6..] is ['0', '0', '0', .. var end] && Magic.TryGetValue(end, out var byPhone)
            => byPhone,
        _ when Magic.TryGetValue(bill.MerchantAmount.ShortText, out var byAmount) => byAmount,
        RequestChannel.MobileMoney => SimulatedOutcome.Succeeds,
        _ => SimulatedOutcome.Waits,
    };

    public bool Offers(RequestChannel channel, Currency currency) => true;

    public Task<ChargeAnswer> StartAsync(PaymentRequest request) => Task.FromResult(new ChargeAnswer(ChargeState.Pending)
    {
        ProviderReference = $"SIM-{request.Reference[^8..]}",
        NextAction = request.Channel switch
        {
            RequestChannel.Card => new(NextActionType.OpenUrl, publicUrl.Of($"/checkout/{request.Reference}")),
            RequestChannel.BankTransfer => new(
                NextActionType.PayIntoAccount, publicUrl.Of($"/checkout/{request.Reference}"), "Simulated Bank", $"00{request.Number}",
                request.Reference),
            _ => null,
        },
    });

    public Task<ChargeAnswer> QueryAsync(PaymentRequest request, string? transactionId)
    {
        var half = request.Amount.Share(1, 2).RoundUpToPayable();
        return Task.FromResult(request.Simulated switch
        {
            SimulatedOutcome.Declines => new(ChargeState.Failed, "The simulated customer declined."),
            SimulatedOutcome.Reverses when request.PaymentId is not null => Of(ChargeState.Reversed, request.Amount),
            SimulatedOutcome.Succeeds or SimulatedOutcome.Reverses => Of(ChargeState.Succeeded, request.Amount),
            SimulatedOutcome.SucceedsLate when !request.IsOpen => Of(ChargeState.Succeeded, request.Amount),
            SimulatedOutcome.PaysHalf => Of(ChargeState.Succeeded, half),
            _ => new ChargeAnswer(ChargeState.Pending),
        });

        ChargeAnswer Of(ChargeState state, Money paid) => new(state)
        {
            Charge = new(request.Reference, request.Reference, new Amount(paid.Major), paid.Currency.Code,
                request.Channel == RequestChannel.Card ? new(SimulatedRail.RailName, request.Reference) : null),
        };
    }
}
