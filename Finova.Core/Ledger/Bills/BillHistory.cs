using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

/// <summary>Who is putting something right, and why.</summary>
public sealed record Correction(Realm Realm, string By, string? Reason)
{
    public static Correction Of(Caller caller, string? reason) => new(caller.Realm, caller.Name, reason);
}

/// <param name="What">A sentence for people.</param>
public sealed record BillNote(DateTimeOffset At, string What, string By, string? Reason)
{
    /// <summary>By how much it changed the bill's total, if at all.</summary>
    public Money? TotalChange { get; init; }
}

/// <summary>Each correction of a bill, in a row of its own.</summary>
[Service]
public sealed class BillHistory(IStore store)
{
    public const int MaxShown = 100;

    public static void Add(Transaction transaction, ObjectId bill, string what, Correction correction, Money? totalChange = null) =>
        transaction.Add(PrefixOf(bill) + transaction.NewStamp().Descending,
            new BillNote(transaction.Now, what, correction.By, correction.Reason) { TotalChange = totalChange });

    /// <summary>Newest first.</summary>
    public async Task<List<BillNote>> OfAsync(Realm realm, ObjectId bill) =>
        (await store.ReadRangeAsync(bill.BookIn(realm).Partition, KeyRange.Prefix(PrefixOf(bill)), MaxShown))
        .ConvertAll(row => row.As<BillNote>());

    private static string PrefixOf(ObjectId bill) => $"note:{bill.Stamp}:";
}
