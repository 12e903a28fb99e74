using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Products;

namespace Finova.Core.Operations;

/// <param name="IsCut">More matched than are shown.</param>
public sealed record SearchResults(IReadOnlyList<TillAliasView> Bills, IReadOnlyList<PaymentView> Payments,
    IReadOnlyList<CustomerView> Customers, bool IsCut = false);

/// <summary>One box for a Lipa Number, a transid, a memo, a name or a phone. It tries the text as each.</summary>
[Service]
public sealed class Search(BillFinder bills, PaymentFinder payments, CustomerActions customers, Lists lists, SupportIndex index)
{
    /// <summary>A whole memo is found at any age. A part of a memo or a name is looked for among this many of the newest bills.</summary>
    public const int RecentBills = 200;

    public const int MaxFound = 50;

    public async Task<SearchResults> FindAsync(Realm realm, string text)
    {
        text = text.Trim();
        var (first, recent) = (new PageQuery { Limit = MaxFound + 1 }, new PageQuery { Limit = 100 });
        var number = LipaNumber.Parse(text.Replace(" ", "")).IsOk(out var parsed, out _) ? parsed : null;
        var phone = PhoneNumber.Parse(text).IsOk(out var dialled, out _) ? dialled : null;
        List<Bill> foundBills = [.. (await lists.PageAsync<Bill>(BillFinder.ByMemo(realm, text), first)).Data];
        if (number is not null && (await bills.FindAsync(realm, number)).IsOk(out var numbered, out _)) foundBills.Add(numbered);
        foundBills.AddRange(await Lists.AllAsync(recent, () => lists.PageAsync<Bill>(BillFinder.ListOf(realm), recent)).Take(RecentBills)
            .Where(bill => (phone is not null && bill.Phone == phone)
                || $"{bill.Memo}\n{bill.Name}\n{bill.Admission}".Contains(text, StringComparison.OrdinalIgnoreCase)).ToListAsync());
        foundBills = [.. foundBills.DistinctBy(bill => bill.Id)];

        List<Payment> foundPayments = [];
        // The index is the platform's, so each thing that it leads to is read through the caller's own realm.
        var targets = await lists.TargetsAsync(SupportLists.Of(text), MaxFound);
        var transids = (await index.NotificationsAsync(realm.Mode, text, targets)).Found.Take(MaxFound)
            .Select(call => Remittance.Read(call.Body).IsOk(out var said, out _) ? said.Transid : text).Append(text).Distinct();
        foreach (var transid in transids) foundPayments.AddRange(await payments.WithTransidAsync(realm, transid));
        foundPayments.AddRange((await lists.PageAsync<Payment>(PaymentFinder.ByTerm(realm, text), first)).Data);
        if (phone is not null)
            foundPayments.AddRange((await payments.PageAsync(realm, new PaymentQuery { Phone = phone, Limit = MaxFound + 1 })).Data);
        if (foundBills is [var only])
            foundPayments.AddRange((await payments.PageAsync(realm, new PaymentQuery { Alias = only.Number, Limit = MaxFound + 1 })).Data);
        foundPayments = [.. foundPayments.DistinctBy(payment => payment.Id)];

        var people = await customers.ListAsync(
            realm, new CustomerQuery { Phone = phone, Name = phone is null ? text : null, Limit = MaxFound });

        return new([.. foundBills.Take(MaxFound).Select(bill => bills.View(realm, bill))],
            [.. foundPayments.Take(MaxFound).Select(payment => payment.View(realm))], people.Data,
            Math.Max(foundBills.Count, foundPayments.Count) > MaxFound || people.Data.Count == MaxFound);
    }
}
