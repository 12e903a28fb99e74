namespace Finova.Core.LipaNumbers;

public sealed record BillAddress(BookId Book, ObjectId BillId);

/// <summary>Which bill each Lipa Number stands for. A number is claimed once and for good, so it is never issued twice.</summary>
public sealed class NumberDirectory(Claims claims, NumberSupply supply)
{
    private const string ClaimKind = "number";
    private const int MaxTakenInARow = 1000;

    public async Task<Result<LipaNumber>> IssueAsync(BillAddress bill)
    {
        var mode = bill.Book.Realm.Mode;
        // A number is already taken only if ranges overlap, or a restore wound the supply back.
        for (var taken = 0; taken < MaxTakenInARow; taken++)
        {
            if (!(await supply.NextAsync(mode)).IsOk(out var number, out var refusal)) return refusal;
            if (await claims.ClaimAsync(ClaimKind, NameOf(mode, number), bill) == bill) return number;
        }
        throw new UnavailableException("Every Lipa Number tried had been issued before.");
    }

    public Task<BillAddress?> FindAsync(Mode mode, LipaNumber number) => claims.FindAsync<BillAddress>(ClaimKind, NameOf(mode, number));

    private static string NameOf(Mode mode, LipaNumber number) => $"{mode.Name()} {number}";
}
