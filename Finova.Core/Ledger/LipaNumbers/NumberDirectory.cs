using Finova.Core.Foundation;

namespace Finova.Core.Ledger;

public sealed record BillAddress(BookId Book, ObjectId BillId);

/// <summary>Which bill each Lipa Number stands for. A number is claimed once and for good, so it is never issued twice.</summary>
[Service]
public sealed class NumberDirectory(Claims claims, NumberSupply supply, IAggregator? aggregator = null)
{
    private const string ClaimKind = "number";
    private const int MaxTakenInARow = 1000, MaxFromAggregator = 3;

    /// <summary>Live numbers come from the ranges that the operator holds, and from the aggregator when there are none.</summary>
    /// <param name="payeeName">What the payer's phone is to show.</param>
    public async Task<Result<LipaNumber>> IssueAsync(BillAddress bill, string payeeName)
    {
        var mode = bill.Book.Realm.Mode;
        // A number is already taken only if ranges overlap, or a restore wound the supply back.
        for (int taken = 0, asked = 0; taken < MaxTakenInARow && asked < MaxFromAggregator; taken++)
        {
            var next = await supply.NextAsync(mode);
            if (next.Refusal is not null && mode == Mode.Live && aggregator?.IsConfigured == true)
                (next, asked) = (await aggregator.CreateAliasAsync(payeeName, bill.BillId.ToString()), asked + 1);
            if (!next.IsOk(out var number, out var refusal)) return refusal;
            if (await claims.ClaimAsync(ClaimKind, NameOf(mode, number), bill, GroupOf(mode, number)) == bill) return number;
        }
        return Refusal.Invalid("provider_unavailable", "Every Lipa Number tried had been issued before. Send the request again.");
    }

    public Task<BillAddress?> FindAsync(Mode mode, LipaNumber number) =>
        claims.FindAsync<BillAddress>(ClaimKind, NameOf(mode, number), GroupOf(mode, number));

    private static string NameOf(Mode mode, LipaNumber number) => $"{mode.Name()} {number}";

    /// <summary>A hundred numbers in a row.</summary>
    private static string GroupOf(Mode mode, LipaNumber number) => $"{mode.Name()} {number.Value[..5]}";
}
