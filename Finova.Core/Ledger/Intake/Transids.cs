using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

/// <summary>
/// The first successful notification of a <c>transid</c>, with where it goes. Every repeat finds this and finishes the same
/// work under the same ids, which is why a payment is booked once however it is interrupted.
/// </summary>
/// <param name="Id">The first notification's, which is also the stamp of the payment or exception case that it becomes.</param>
/// <param name="Bill">Null if its number is unknown.</param>
public sealed record TransidClaim(Stamp Id, Remittance Remittance, BillAddress? Bill, string? RequestId)
{
    /// <summary>Set if a statement shows that the money moved before it was reported.</summary>
    public DateTimeOffset? PaidAt { get; init; }

    public ObjectId? PaymentId => Bill is null ? null : new ObjectId(Payment.Kind, Bill.Book.Key, Id);
}

[Service]
public sealed class Transids(Claims claims)
{
    private const string ClaimKind = "transid", OwnKind = "own";

    /// <summary>
    /// A known transid with another amount or number is a mismatch. That gets a claim of its own, so its repeats are dropped too.
    /// </summary>
    public async Task<(TransidClaim First, TransidClaim? Mismatch)> ClaimAsync(
        Notification notification, Remittance remittance, BillAddress? bill)
    {
        var name = NameOf(notification.Mode, notification.Sender, remittance.Transid);
        var mine = new TransidClaim(notification.Id, remittance, bill, notification.RequestId) { PaidAt = notification.PaidAt };
        var first = await claims.ClaimAsync(ClaimKind, name, mine);
        return Facts(first.Remittance) == Facts(remittance)
            ? (first, null)
            : (first, await claims.ClaimAsync("mismatch", $"{Base32.Hash(name)} {Facts(remittance)}", mine with { Bill = null }));
    }

    public async Task<bool> IsClaimedAsync(Mode mode, string transid) => await FindAsync(mode, transid) is not null;

    /// <summary>The first successful notification of one of the aggregator's transids.</summary>
    public Task<TransidClaim?> FindAsync(Mode mode, string transid) =>
        claims.FindAsync<TransidClaim>(ClaimKind, NameOf(mode, null, transid));

    /// <summary>The same among the transids of whoever sent this notification.</summary>
    public Task<TransidClaim?> FindAsync(Notification notification, string transid) =>
        claims.FindAsync<TransidClaim>(ClaimKind, NameOf(notification.Mode, notification.Sender, transid));

    /// <summary>
    /// Claims a transid within one account, and gives the first such claim. It is for a payment that no notification's claim leads to:
    /// a charge, a manual payment, or one that staff assigned.
    /// </summary>
    public Task<TransidClaim> ClaimOwnAsync(TransidClaim claim) =>
        claims.ClaimAsync(OwnKind, $"{claim.Bill!.Book.Realm} {claim.Remittance.Transid}", claim);

    /// <summary>
    /// The ids of an account's payments with a transid: the aggregator's, its own, and in test mode its test payments'.
    /// </summary>
    public async Task<List<ObjectId>> PaymentsAsync(Realm realm, string transid)
    {
        AccountId?[] senders = realm.IsLive ? [null] : [null, realm.Account];
        var found = await Task.WhenAll(
            senders.Select(sender => claims.FindAsync<TransidClaim>(ClaimKind, NameOf(realm.Mode, sender, transid.Trim())))
            .Append(claims.FindAsync<TransidClaim>(OwnKind, $"{realm} {transid.Trim()}")));
        return [.. found.Where(claim => claim?.Bill?.Book.Realm == realm).Select(claim => claim!.PaymentId!).Distinct()];
    }

    private static string Facts(Remittance remittance) => $"{remittance.Amount} {Base32.Hash(remittance.CurrencyCode)} {remittance.Number}";

    private static string NameOf(Mode mode, AccountId? sender, string transid) => $"{mode.Name()} {sender?.Value ?? "tips"} {transid}";
}
