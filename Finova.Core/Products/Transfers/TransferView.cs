using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;


/// <param name="Error">Why its last attempt was not paid.</param>
public sealed record RecipientView(
    ObjectId Id, ObjectId TransferId, int Position, PayoutStatus Status, string? Error, string Name, string Amount, Currency Currency,
    string Cost, Currency CostCurrency, RateValue? Rate, SettlementMethod SettlementMethod, PhoneNumber? Msisdn, string? MobileProvider,
    string? BankName,
    string? BankAccountNumber, string? BankAccountName, string? BankBranch, string? BankSwift,
    MerchantId AppId, MerchantId EntityId, PayoutObstacle? WaitingFor, bool IsFrozen, IReadOnlyList<PayoutAttemptView> Attempts,
    Metadata Metadata, bool Livemode,
    DateTimeOffset CreatedAt)
{
    public static RecipientView Of(Payout payout) =>
        Of(payout.Recipient!, payout.Realm, payout.AppId!, payout.EntityId!, payout.Status) with
        {
            Error = payout.Error,
            WaitingFor = payout.WaitingFor,
            IsFrozen = payout.IsFrozen,
            Attempts = PayoutAttemptView.Of(payout),
        };

    public static RecipientReply ReplyOf(Payout payout) => new(Of(payout));

    /// <param name="payout">Null until it is opened.</param>
    public static RecipientView Of(Transfer transfer, Recipient asked, Payout? payout) =>
        payout is not null
            ? Of(payout)
            : Of(asked, transfer.Realm, transfer.AppId, transfer.EntityId, transfer.Stopped is null
                ? PayoutStatus.Pending
                : PayoutStatus.Canceled);

    private static RecipientView Of(Recipient one, Realm realm, MerchantId app, MerchantId entity, PayoutStatus status)
    {
        var to = one.Destination;
        return new(
            one.Id, one.TransferId, one.Position, status, null, one.Name, one.Amount.Text, one.Amount.Currency, one.Price.Cost.Text,
            one.Price.Cost.Currency, one.Price.Rate, to.SettlementMethod, to.Msisdn, to.MobileProvider, to.BankName, to.BankAccountNumber,
            to.BankAccountName,
            to.BankBranch, to.BankSwift, app, entity, null, false, [], one.Metadata, realm.IsLive, one.Id.Stamp.At);
    }
}

public sealed record RecipientReply(RecipientView Recipient);

/// <param name="Amount">What the recipients cost. A collection's fee goes on top, in <c>expected_total</c>.</param>
/// <param name="Reason">Why it was stopped before every recipient had money set aside.</param>
/// <param name="ExpiresAt">Until then a collection can be paid, at the rates shown.</param>
/// <param name="Recipients">All of them, except in a list or an event, which show at most the first 15.</param>
public sealed record TransferView(
    ObjectId Id, TransferStatus Status, StopReason? Reason, MerchantId AppId, MerchantId EntityId, ObjectId SenderId, Funding Funding,
    string Amount, string Fee, string ExpectedTotal, string AmountDue, Currency Currency, LipaNumber? Alias, DateTimeOffset? ExpiresAt,
    int RecipientCount, int PaidCount, int FailedCount, IReadOnlyList<RecipientView> Recipients,
    string? Memo, string? ExternalId, Metadata Metadata, bool Livemode, DateTimeOffset CreatedAt)
{
    public static TransferView Of(Transfer one, IEnumerable<RecipientView> recipients)
    {
        var (total, due) =
            (one.Bill?.Total ?? one.Total, one is { Bill: { } bill, Stopped: null } ? bill.Due : Money.Zero(one.Total.Currency));
        return new(
            one.Id, one.Status, one.Stopped, one.AppId, one.EntityId, one.SenderId, one.Funding,
            one.Total.Text, (total - one.Total).Text, total.Text, due.Text, total.Currency, one.Bill?.Alias, one.Bill?.ExpiresAt,
            one.RecipientCount, one.Counts.Paid, one.Counts.Failed, [.. recipients],
            one.Memo, one.ExternalId, one.Metadata, one.Realm.IsLive, one.Stamp.At);
    }
}

public sealed record TransferReply(TransferView Transfer);

public sealed record QuoteLine(string Amount, Currency Currency, string Cost, RateValue? Rate);

/// <summary>It fixes nothing: a transfer takes the rates of the moment that it is made.</summary>
public sealed record QuoteView(string Amount, string Fee, string ExpectedTotal, Currency Currency, IReadOnlyList<QuoteLine> Recipients)
{
    /// <summary>What a sender agrees to.</summary>
    public static string Price(QuoteView quote) => $"{quote.ExpectedTotal} {quote.Currency}";
}

public sealed record QuoteReply(QuoteView Quote);
