using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

/// <summary>
/// Something that has a bill of its own, such as an invoice or a transfer. The ledger knows it only by these questions, which it
/// asks inside the transaction that moves the money.
/// </summary>
[Seam]
public interface IBillOwner
{
    /// <summary>What its ids begin with. A bill names its owner in <see cref="Bill.OwnerId"/>.</summary>
    string IdKind { get; }

    /// <summary>Why a merchant cannot close its bill directly, and what to do instead.</summary>
    Refusal? WhyNotClosed { get; }

    /// <summary>Why a merchant cannot change its bill's amount or words directly, and what to do instead.</summary>
    Refusal? WhyNotChanged => WhyNotClosed;

    /// <summary>Why money cannot be moved to or from its bill, if it cannot.</summary>
    Refusal? WhyNotCorrected => null;

    /// <summary>Why the entity cannot record cash against its bill, if it cannot.</summary>
    Refusal? WhyNoCash => null;

    /// <summary>The entry that a payment makes, and the account that gets the entity's share.</summary>
    (EntryKind Kind, LedgerAccount Account) PaymentEntry => BillOwners.UsualEntry;

    /// <summary>For a request that names the owner and not its Lipa Number. Null if it cannot be named so.</summary>
    Task<Result<ObjectId>>? FindBillAsync(Realm realm, ObjectId id) => null;

    /// <summary>The name and the amount due that a payer's phone is to show, if they are not the bill's own.</summary>
    Task<(string Name, Money Due)>? DescribeAsync(Realm realm, Bill bill) => null;

    /// <summary>Called once the bill and the payment are stored.</summary>
    Task FollowPaymentAsync(Transaction transaction, Bill bill, Payment payment);

    /// <summary>Called once its bill has been stored with another price, or with money taken off or put back.</summary>
    Task FollowCorrectionAsync(Transaction transaction, Bill bill, Payment? payment) => Task.CompletedTask;

    /// <summary>Called before a provider's reversal is booked. Gives the payment with whatever could be saved of it as excess.</summary>
    Task<Payment> PrepareReversalAsync(Transaction transaction, Payment payment) => Task.FromResult(payment);

    /// <summary>Whether a payment is in a currency of which the entity has no balance.</summary>
    Task<bool> IsForeignAsync(Transaction transaction, Payment payment) => Task.FromResult(false);
}

[Service]
public sealed class BillOwners(IEnumerable<IBillOwner> owners)
{
    public static readonly (EntryKind Kind, LedgerAccount Account) UsualEntry = (EntryKind.Payment, LedgerAccount.Available);

    /// <summary>Null for a plain Lipa Number.</summary>
    public IBillOwner? Of(ObjectId? ownerId) => ownerId is null ? null : owners.FirstOrDefault(owner => owner.IdKind == ownerId.Kind);

    public async Task<bool> IsForeignAsync(Transaction transaction, Payment payment) =>
        Of(payment.OwnerId) is { } owner && await owner.IsForeignAsync(transaction, payment);
}
