using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

/// <summary>The one way that a corrected bill is stored: with its history, its event, any entry, and all that follows the bill.</summary>
[Service]
public sealed class BillCorrections(Lists lists, BillOwners owners, IPaymentRequests requests, IOldBillFacts oldFacts, Settings settings)
{
    /// <summary>Gives the bill with its totals. Call it before changing any of the bill's payments.</summary>
    public async Task<Bill> ReadAsync(Transaction transaction, Realm realm, ObjectId id)
    {
        var bill = await transaction.ReadBillAsync(id);
        if (bill.Totals is not null) return bill;
        var totals = await WorkOutTotalsAsync(transaction, realm, bill);
        // A bill that has totals is no longer known as one of release 0.1, so its phone and due day are filled in now too.
        var filled = await oldFacts.FillInAsync(transaction, bill);
        return await transaction.ChangeBillAsync(id, _ => filled with { Totals = totals });
    }

    /// <param name="what">For the bill's history.</param>
    /// <param name="payment">The one whose money left the bill or came back to it.</param>
    /// <param name="feeMoved">The change in the fee taken that the caller's own entry books.</param>
    public async Task<Bill> SaveAsync(
        Transaction transaction, Bill after, string what, Correction correction, Payment? payment = null, Money? feeMoved = null)
    {
        var before = await transaction.ReadBillAsync(after.Id);
        var unbooked = after.FeeTaken - before.FeeTaken - (feeMoved ?? Money.Zero(after.Currency));
        if (!unbooked.IsZero)
        {
            transaction.Post(EntryKind.SplitCorrected, after.Id.ToString(), $"Fee corrected: {after.Memo}, {after.Name}",
                new(LedgerAccount.Fees, unbooked), new(LedgerAccount.Available, -unbooked));
        }
        await transaction.ChangeBillAsync(after.Id, _ => after);
        BillHistory.Add(transaction, after.Id, what, correction, after.Total == before.Total ? null : after.Total - before.Total);
        transaction.Publish(correction.Realm, after.AppId, BillEvents.Updated,
            TillAliasView.Of(after, correction.Realm, transaction.Now, settings.LipaNumbers));
        if (after.AmountDue != before.AmountDue) requests.FollowAmountDue(transaction, correction.Realm, after);
        if (owners.Of(after.OwnerId) is { } owner) await owner.FollowCorrectionAsync(transaction, after, payment);
        return after;
    }

    /// <summary>Release 0.1 stored none, so they come from the bill's payments.</summary>
    private async Task<BillTotals> WorkOutTotalsAsync(Transaction transaction, Realm realm, Bill bill)
    {
        var payments = await PaymentsOfAsync(transaction, realm, bill);
        var (cash, returned) = (bill.AmountPaid, Money.Zero(bill.Currency));
        foreach (var payment in payments.Where(one => !one.IsManual))
        {
            cash -= (await transaction.ShareOfAsync(payment)).Paid;
            returned += payment.ReturnedByEntity;
        }
        // The last cash may have been rounded up to a shilling, and those cents never counted on the bill.
        var uncounted = cash;
        foreach (var payment in payments.Where(one => one.IsManual).OrderBy(one => one.Sequence))
        {
            if (payment.Amount > uncounted) transaction.Put(payment.Id.RowKey, payment with { Share = BillShare.WithoutFee(uncounted) });
            uncounted = (uncounted - payment.Amount).AtLeastZero();
        }
        return AsIfNoCash(bill).Totals! with { Cash = cash, Returned = returned };
    }

    /// <summary>A bill of release 0.1 with those totals that need no reading. It serves a preview, and must not be stored.</summary>
    internal static Bill AsIfNoCash(Bill bill)
    {
        var fixedFee = (bill.Fee - bill.FeePercent.OfRoundedUp(bill.MerchantAmount)).RoundDownToPayable();
        return bill with { Totals = new(fixedFee, Money.Zero(bill.Currency), Money.Zero(bill.Currency)) };
    }

    private async Task<List<Payment>> PaymentsOfAsync(Transaction transaction, Realm realm, Bill bill)
    {
        List<Payment> payments = [];
        if (bill.PaymentCount == 0) return payments;
        var query = new PageQuery { Limit = 100 };
        var listed = await Lists.AllAsync(query, () => lists.PageAsync<Payment>(PaymentFinder.ByNumber(realm, bill.Number), query))
            .Select(payment => payment.Id.RowKey).ToListAsync();
        foreach (var key in listed.Union(transaction.StagedKeys.Where(key => key.StartsWith(Payment.Kind + ":", StringComparison.Ordinal))))
        {
            if (await transaction.ReadAsync<Payment>(key) is { } payment && payment.BillId == bill.Id) payments.Add(payment);
        }
        return payments;
    }
}
