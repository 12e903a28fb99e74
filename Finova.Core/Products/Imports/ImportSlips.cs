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
public sealed record SlipPart(int Part, int FirstRow, int LastRow, IReadOnlyList<Slip> Payable, int LeftOut);

/// <param name="PayTo">The bill whose number is shown: its payer account's standing one, or else itself.</param>
public sealed record Slip(Bill Bill, Bill PayTo);

/// <summary>The bills of an import that are worth handing to a payer, a part at a time.</summary>
[Service]
public sealed class ImportSlips(ImportParts parts, BillFinder bills, Clock clock)
{
    public async Task<Result<SlipPart>> ReadAsync(Import import, SlipQuery query)
    {
        var part = query.Part ?? 1;
        if (part < 1 || part > import.PartsDone || await parts.ReadAsync(import, part - 1) is not { } lines)
            return Refusal.NotFound("part of this import");
        var found = await Task.WhenAll(lines.Where(line => line.Alias is not null).Select(line => SlipAsync(import.Realm, line)));
        var payable = found.OfType<Slip>().ToList();
        return new SlipPart(part, lines[0].Row, lines[^1].Row, payable, found.Length - payable.Count);
    }

    private async Task<Slip?> SlipAsync(Realm realm, ImportLine line)
    {
        if (!(await bills.FindAsync(realm, line.Alias!)).IsOk(out var bill, out _) || !bill.IsActiveAt(clock.Now)) return null;
        var hasStanding = line.StandingAlias is not null && bill.CustomerId == line.CustomerId;
        return new(bill, hasStanding ? (await bills.FindAsync(realm, line.StandingAlias!)).Value : bill);
    }
}
