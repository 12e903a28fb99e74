using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

/// <summary>
/// The requests that a customer makes from the page of an invoice or a payer account. Anyone with the link can, so they are limited in
/// storage.
/// </summary>
[Service]
public sealed class PayPageActions(Limiter limiter, RequestActions requesting, PublicUrl publicUrl, Entropy entropy)
{
    private static readonly (int Limit, TimeSpan Window)[] PerPage = [(5, TimeSpan.FromMinutes(15))];

    /// <summary>Across all pages, so that no number of links can pester one phone.</summary>
    private static readonly (int Limit, TimeSpan Window)[] PerPhone =
        [(1, TimeSpan.FromSeconds(30)), (3, TimeSpan.FromMinutes(15)), (10, TimeSpan.FromDays(1))];

    /// <param name="amount">Only for a payer account.</param>
    public async Task<Result<PaymentRequest>> AskAsync(Realm realm, Bill bill, Amount? amount, PhoneNumber? wallet, Email? email,
        string backPath)
    {
        if (wallet is not null && wallet.WhyNotWalletFor(bill.Currency) is { } problem) return Refusal.BadField("phone", problem);
        if (bill.IsStanding && amount?.PayableIn(bill.Currency).Refusal is { } bad) return Refusal.BadField("amount", bad.Message);
        if (await limiter.CountAsync(bill.Id.BookIn(realm).Partition, $"asked:{bill.OwnerId!.Stamp}", "requests", PerPage) is { } tooMany)
            return tooMany;
        if (wallet is not null)
        {
            // A test reaches no phone, and so must not use up a real one's allowance, or another account's.
            var name = $"{(realm.IsLive ? "live" : realm)} {wallet}";
            if (await limiter.CountAsync("phone", name, "requests", PerPhone) is { } pestered) return pestered;
        }
        return await requesting.CreateAsync(new Caller(realm, [], Operation.Once(entropy)), new NewPaymentRequest
        {
            Alias = bill.Number,
            Amount = bill.IsStanding ? amount : null,
            Channel = wallet is null ? RequestChannel.Card : RequestChannel.MobileMoney,
            Phone = wallet,
            Email = email,
            ReturnUrl = new ReceiverUrl(publicUrl.Of(backPath)),
        });
    }
}
