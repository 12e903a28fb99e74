using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

/// <summary>The requests that a customer makes from an invoice's page. Anyone with the link can, so they are limited in storage.</summary>
[Service]
public sealed class PayPageActions(Limiter limiter, RequestActions requesting, PublicUrl publicUrl, Entropy entropy)
{
    private static readonly (int Limit, TimeSpan Window)[] PerInvoice = [(5, TimeSpan.FromMinutes(15))];

    /// <summary>Across all invoices, so that no number of links can pester one phone.</summary>
    private static readonly (int Limit, TimeSpan Window)[] PerPhone =
        [(1, TimeSpan.FromSeconds(30)), (3, TimeSpan.FromMinutes(15)), (10, TimeSpan.FromDays(1))];

    public async Task<Result<PaymentRequest>> AskAsync(Invoice invoice, PhoneNumber? wallet, Email? email, string backPath)
    {
        if (invoice is not { Status: InvoiceStatus.Sent, Bill: { } bill }) return Refusal.InvalidState("This invoice cannot be paid.");
        if (wallet is not null && wallet.WhyNotWalletFor(bill.Due.Currency) is { } problem)
            return Refusal.BadField("phone", problem);
        if (await limiter.CountAsync(invoice.Book.Partition, $"asked:{invoice.Stamp}", "requests", PerInvoice) is { } tooMany)
            return tooMany;
        if (wallet is not null)
        {
            // A test reaches no phone, and so must not use up a real one's allowance, or another account's.
            var name = $"{(invoice.Realm.IsLive ? "live" : invoice.Realm)} {wallet}";
            if (await limiter.CountAsync("phone", name, "requests", PerPhone) is { } pestered) return pestered;
        }
        return await requesting.CreateAsync(new Caller(invoice.Realm, [], Operation.Once(entropy)), new NewPaymentRequest
        {
            Alias = bill.Alias,
            Channel = wallet is null ? RequestChannel.Card : RequestChannel.MobileMoney,
            Phone = wallet,
            Email = email,
            ReturnUrl = new ReceiverUrl(publicUrl.Of(backPath)),
        });
    }
}
