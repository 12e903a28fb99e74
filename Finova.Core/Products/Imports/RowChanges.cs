using System.Text.Json;
using System.Text.Json.Nodes;
using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Core.Products;

/// <summary>What a row makes of the bill that it matched. The preview and the import both ask this.</summary>
internal static class RowChanges
{
    /// <summary>A row's running number moves whenever a pupil is added, which is no change to anyone's bill.</summary>
    private static readonly string[] RunningNumbers = ["", "na", "no", "sn", "sno", "namba"];

    /// <summary>An empty cell leaves what the bill has.</summary>
    public static Result<Bill> Apply(ImportRow row, Bill bill, DateTimeOffset now)
    {
        var after = bill with
        {
            Name = NearMisses.Plain(row.Name) == NearMisses.Plain(bill.Name) ? bill.Name : row.Name,
            Memo = NearMisses.Plain(row.Memo) == NearMisses.Plain(bill.Memo) ? bill.Memo : row.Memo,
            Phone = row.Phone ?? bill.Phone,
            DueOn = row.DueOn ?? bill.DueOn,
            ExpiresAt = row.ExpiresAt ?? bill.ExpiresAt,
            Admission = row.Admission ?? bill.Admission,
            Metadata = Merge(bill.Metadata, row.Metadata),
        };
        return WhyNotOpen(after, now) is { } closed ? closed
            : row.MerchantAmount == bill.MerchantAmount || IsOnlyWhatIsOwed(row, bill) ? after
            : after.Repriced(row.MerchantAmount);
    }

    /// <summary>Once something is paid, a balance is not a price. Taken as one, it would count that payment twice.</summary>
    private static bool IsOnlyWhatIsOwed(ImportRow row, Bill bill) => row.IsBalance && bill.AmountPaid.IsPositive;

    /// <summary>Whether the row's amount is what a part-paid bill still lacks, with Finova's fee or without.</summary>
    public static bool IsWhatIsLeft(ImportRow row, Bill bill)
    {
        Money[] left =
        [
            bill.MerchantAmount - bill.AmountPaid, bill.OwedInCash.RoundUpToPayable(), bill.OwedInCash.RoundDownToPayable(), bill.AmountDue,
        ];
        return bill.AmountPaid.IsPositive && row.MerchantAmount != bill.MerchantAmount && left.Contains(row.MerchantAmount);
    }

    public static Refusal? WhyNotOpen(Bill bill, DateTimeOffset now) => bill.StatusAt(now) != BillStatus.Closed ? null
        : Refusal.InvalidState($"This row's Lipa Number {bill.Number} {(bill.ClosedAt is null ? "has expired" : "was closed")}. "
            + "Open it again, give the row another memo, or take the row out.");

    private static Metadata Merge(Metadata kept, Metadata? given)
    {
        if (given is null) return kept;
        var (merged, isChanged) = (JsonNode.Parse(kept.Json)!.AsObject(), false);
        foreach (var (key, value) in JsonNode.Parse(given.Json)!.AsObject())
        {
            if (RunningNumbers.Contains(Column.Plain(key)) || JsonNode.DeepEquals(merged[key], value)) continue;
            (merged[key], isChanged) = (value?.DeepClone(), true);
        }
        return isChanged && Metadata.From(JsonSerializer.SerializeToElement(merged)).IsOk(out var both, out _) ? both : kept;
    }
}
