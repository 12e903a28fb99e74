using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

/// <summary>A transfer as the owner of the bill that funds it. That money is held for its recipients, and is never available.</summary>
[Service]
public sealed class TransferBills : IBillOwner
{
    public string IdKind => Transfer.Kind;

    public Refusal WhyNotClosed => Refusal.InvalidState("This Lipa Number is a transfer's. Cancel the transfer instead.");

    public Refusal WhyNotCorrected => Refusal.InvalidState("This money funds a transfer. Cancel the transfer instead.");

    public Refusal WhyNoCash => Refusal.InvalidState("This bill funds a transfer, so its money must come through Finova.");

    public (EntryKind Kind, LedgerAccount Account) PaymentEntry => (EntryKind.TransferFunding, LedgerAccount.Transferring);

    /// <summary>Nobody is paid until the bill is paid in full.</summary>
    public async Task FollowPaymentAsync(Transaction transaction, Bill bill, Payment payment)
    {
        var before = await ReadAsync(transaction, payment);
        if (bill.AmountDue == before.Bill!.Due) return;
        await transaction.SaveAsync(before, before with
        {
            Bill = before.Bill with { Due = bill.AmountDue, Payments = [.. before.Bill.Payments, payment.Id] },
            Held = before.Held + payment.MerchantAmount,
            IsFunded = bill.AmountDue.IsZero,
            AwaitsLostFunds = before.AwaitsLostFunds && !bill.AmountDue.IsZero,
        });
    }

    /// <summary>Stops the transfer, so that what has not been sent can go back.</summary>
    public async Task<Payment> PrepareReversalAsync(Transaction transaction, Payment payment)
    {
        if (payment.InTransfer is not { IsPositive: true }) return payment;
        var stopped = await transaction.StopAsync(await ReadAsync(transaction, payment), StopReason.FundingReversed);
        (var transfer, payment, _) = transaction.Free(stopped, payment);
        await transaction.SaveAsync(stopped, transfer);
        return payment;
    }

    public async Task<bool> IsForeignAsync(Transaction transaction, Payment payment) =>
        (await ReadAsync(transaction, payment)).BookCurrency != payment.Amount.Currency;

    private static async Task<Transfer> ReadAsync(Transaction transaction, Payment payment) =>
        (await transaction.ReadAsync<Transfer>(payment.TransferId!.RowKey))!;
}
