using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Core.Operations;

public sealed record SearchResults(IReadOnlyList<TillAliasView> Bills, IReadOnlyList<PaymentView> Payments);

/// <summary>One box for a Lipa Number, a transid, a memo or a phone. It tries the text as each.</summary>
[Service]
public sealed class Search(BillFinder bills, PaymentFinder payments, Lists lists)
{
    /// <summary>A whole memo is found at any age. A part of a memo or a name is looked for among this many of the newest bills.</summary>
    public const int RecentBills = 200;

    private const int MaxFound = 50;

    public async Task<SearchResults> FindAsync(Realm realm, string text)
    {
        text = text.Trim();
        var (first, recent) = (new PageQuery { Limit = MaxFound }, new PageQuery { Limit = 100 });
        var number = LipaNumber.Parse(text.Replace(" ", "")).IsOk(out var parsed, out _) ? parsed : null;
        List<Bill> foundBills = [.. (await lists.PageAsync<Bill>(BillFinder.ByMemo(realm, text), first)).Data];
        if (number is not null && (await bills.FindAsync(realm, number)).IsOk(out var numbered, out _)) foundBills.Add(numbered);
        if (foundBills.Count == 0)
        {
            foundBills = await Lists.AllAsync(recent, () => lists.PageAsync<Bill>(BillFinder.ListOf(realm), recent)).Take(RecentBills)
                .Where(bill => $"{bill.Memo}\n{bill.Name}".Contains(text, StringComparison.OrdinalIgnoreCase)).Take(MaxFound).ToListAsync();
        }

        List<PaymentView> foundPayments = [.. (await payments.WithTransidAsync(realm, text)).Select(payment => payment.View(realm))];
        if (PhoneNumber.Parse(text).IsOk(out var phone, out _))
            foundPayments.AddRange((await payments.ListAsync(realm, new PaymentQuery { Phone = phone, Limit = MaxFound })).Data);
        if (foundBills is [var only])
            foundPayments.AddRange((await payments.ListAsync(realm, new PaymentQuery { Alias = only.Number })).Data);
        return new([.. foundBills.DistinctBy(bill => bill.Id).Select(bill => bills.View(realm, bill))],
            [.. foundPayments.DistinctBy(payment => payment.Id)]);
    }
}
