using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Core.Products;

public sealed class SlipQuery : Request
{
    /// <summary>Counted from 1.</summary>
    public int? Part { get; init; }
}

/// <param name="Payable">In the file's order, as they stand now.</param>
/// <param name="LeftOut">Lipa Numbers of this part that are paid, closed or expired.</param>
public sealed record SlipPart(int Part, int FirstRow, int LastRow, IReadOnlyList<Bill> Payable, int LeftOut);

/// <summary>The bills of an import that are worth handing to a payer, a part at a time.</summary>
[Service]
public sealed class ImportSlips(ImportParts parts, BillFinder bills, Clock clock)
{
    public async Task<Result<SlipPart>> ReadAsync(Import import, SlipQuery query)
    {
        var part = query.Part ?? 1;
        if (part < 1 || part > import.PartsDone || await parts.ReadAsync(import, part - 1) is not { } lines)
            return Refusal.NotFound("part of this import");
        var found = await Task.WhenAll(lines.Select(line => line.Alias).OfType<LipaNumber>()
            .Select(number => bills.FindAsync(import.Realm, number)));
        var payable = found.Where(bill => bill.Refusal is null).Select(bill => bill.Value).Where(bill => bill.IsActiveAt(clock.Now))
            .ToList();
        return new SlipPart(part, lines[0].Row, lines[^1].Row, payable, found.Length - payable.Count);
    }
}
