using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

public sealed class NewPayerAccount : Request
{
    public required MerchantId AppId { get; init; }

    public required MerchantId EntityId { get; init; }

    public required ObjectId CustomerId { get; init; }
}

public sealed class PayerAccountQuery : PageQuery
{
    public MerchantId? EntityId { get; init; }

    public ObjectId? CustomerId { get; init; }
}

/// <param name="Alias">It takes any amount, from term to term.</param>
/// <param name="AmountDue">The sum over its open bills.</param>
/// <param name="Credit">What has been paid, and is on no bill yet.</param>
/// <param name="Url">The customer's own page.</param>
public sealed record PayerAccountView(
    ObjectId Id, LipaNumber Alias, string Qr, MerchantId AppId, MerchantId EntityId, ObjectId CustomerId, string AmountDue, string Credit,
    Currency Currency, string Url, bool Livemode, DateTimeOffset CreatedAt);

public sealed record PayerAccountReply(PayerAccountView PayerAccount);

/// <summary>A payer account as it stands.</summary>
public sealed record PayerBalance(PayerAccount Payer, Bill Standing, IReadOnlyList<Bill> Open, Money Credit)
{
    public Money Due => Money.Sum(Open.Select(bill => bill.AmountDue), Standing.Currency);

    /// <summary>What the customer must still send.</summary>
    public Money ToPay => (Due - Credit).AtLeastZero().RoundUpToPayable();

    public PayerAccountView View(Settings settings, PublicUrl publicUrl) => new(
        Payer.Id, Payer.Number, TanQr.For(Payer.Number, Standing.PayeeName, amount: null, settings.LipaNumbers), Payer.AppId,
        Payer.EntityId,
        Payer.CustomerId, Due.Text, Credit.Text, Standing.Currency, publicUrl.Of(Payer.PagePath), Payer.Realm.IsLive, Standing.Stamp.At);
}

internal sealed class PayerEvents : IEventGroup
{
    public IEnumerable<EventType> Events =>
        EventType.Of<PayerAccountView>("payer_account", ("created", "A customer was given a standing Lipa Number."));
}
