using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Core.Products;

public enum ChargeProvider { Selcom, Flutterwave }

/// <summary>
/// Takes money from a customer. No call throws for anything that the other side or the network does, or lasts over a minute.
/// </summary>
public interface IChargeProvider
{
    ChargeProvider Name { get; }

    bool IsConfigured { get; }

    /// <summary>The least time between two status calls about one charge.</summary>
    TimeSpan PollEvery { get; }

    /// <summary>
    /// Whether this operator's account has the channel. <see cref="ChargeProviders"/> knows what each provider can do at all.
    /// </summary>
    bool Offers(RequestChannel channel, Currency currency);

    /// <summary>Called at most once for a request. Its answer never books money: a status call must confirm that.</summary>
    Task<ChargeAnswer> StartAsync(PaymentRequest request);

    /// <param name="transactionId">One that a callback or a browser named. It may be anyone's.</param>
    Task<ChargeAnswer> QueryAsync(PaymentRequest request, string? transactionId);
}

public sealed record ChargeAnswer(ChargeState State, string? Detail = null)
{
    public NextAction? NextAction { get; init; }
    public string? ProviderReference { get; init; }

    /// <summary>Set if it succeeded or was reversed.</summary>
    public ConfirmedCharge? Charge { get; init; }
}

/// <summary>A charge as the provider's status call gives it, whatever Finova asked for.</summary>
/// <param name="Reference">Ours, as the provider has it.</param>
/// <param name="Transid">Unique to this movement of money. A reference that was paid twice has two.</param>
/// <param name="Origin">Set if a refund must go back through this provider.</param>
public sealed record ConfirmedCharge(string Reference, string Transid, Amount Amount, string CurrencyCode, ChargeOrigin? Origin = null)
{
    /// <summary>What the provider keeps of the amount, if it says.</summary>
    public Amount? Cost { get; init; }
}
