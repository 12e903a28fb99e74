using Finova.Core.Foundation;
using Finova.Core.Ledger;
using static Finova.Core.Operations.StatementLayout;

namespace Finova.Core.Operations;

/// <summary>
/// Tells a statement's payments from its other rows. It also looks in the columns that staff left unused, since one wrong choice must
/// not make money of a debit.
/// </summary>
internal sealed class RowKinds(Sheet sheet)
{
    private static readonly HashSet<string> Paid = Set([.. Remittance.SuccessWords, "PAID SETTLED POSTED OK 000 IMEFANIKIWA IMEKAMILIKA"]),
        Failed = Set([.. Remittance.FailureWords, "UNSUCCESSFUL EXPIRED IMESHINDWA IMESHINDIKANA IMEKATALIWA IMEGHAIRIWA HAIJAFANIKIWA"]),
        Unfinished = Labels.Set("pending processing inprogress initiated onhold timeout ambiguous inasubiri inaendelea haijakamilika"),
        In = Labels.Set("cr c credit in deposit payment paybill pay collection c2b received receipt malipo lipa kuweka imepokelewa"),
        Out = Labels.Set("dr d db debit out withdrawal withdrawn payout disbursement settlement b2c kutoa imetolewa"),
        Reversals = Labels.Set(
            "reversal reversed rev rvsl refund refunded chargeback returned imerudishwa imerejeshwa marejesho kurudisha"),
        Charges = Labels.Set("charge charges commission levy excise vat tozo makato");

    private readonly int[] _unused = [.. sheet.Unused];

    /// <summary>Null for a payment that is plainly money in and completed, and for one whose words are not known.</summary>
    public FindingKind? Of(SheetRow row)
    {
        var (result, direction) = (sheet.At(row, ResultName).Text, Labels.WordsOf(sheet.At(row, Direction).Text));
        var others = _unused.Select(place => row[place].Text).ToList();
        HashSet<string> words = [.. others.Append(result).Append(sheet.At(row, Number).Text).SelectMany(Labels.WordsOf), .. direction];
        if (words.Overlaps(Reversals)) return FindingKind.Reversal;
        if (others.Append(result).Any(text => Failed.Contains(Column.Letters(text)))) return FindingKind.Failed;
        if (words.Overlaps(Charges) || direction is [.., "fee" or "fees"]) return FindingKind.Charge;
        var isOut = IsNegative(sheet.At(row, AmountName)) || Out.Overlaps(direction) || Size(sheet.At(row, MoneyOut)) > 0
            || others.Exists(text => Column.Letters(text) is { Length: > 1 } and not "out" and var word && Out.Contains(word));
        return isOut ? FindingKind.Debit : null;
    }

    /// <summary>The column whose word leaves it unclear that a row is a completed payment, with what is unclear.</summary>
    public (int Place, string Problem)? DoubtOf(SheetRow row)
    {
        if (sheet.PlacesOf(ResultName) is [var result] && !Paid.Contains(Column.Letters(row[result].Text)))
            return (result, "is neither a success nor a failure");
        if (sheet.PlacesOf(Direction) is [var direction] && !In.Overlaps(Labels.WordsOf(row[direction].Text)))
            return (direction, "is neither money in nor money out");
        return _unused.Where(place => Unfinished.Contains(Column.Letters(row[place].Text))).ToList() is [var other, ..]
            ? (other, "says that it is not completed")
            : null;
    }

    /// <summary>Without the sign, brackets or letters that say which way it went.</summary>
    public static Cell Unsigned(Cell cell) =>
        cell.Number is { } number ? cell with { Number = Math.Abs(number), Text = cell.Text.TrimStart('-') }
        : cell.Text.EndsWith("/-", StringComparison.Ordinal) ? cell
        : cell with { Text = (Mark(cell) is "DR" or "CR" ? cell.Text[..^2] : cell.Text).Trim('-', '−', '+', '(', ')', ' ') };

    private static decimal? Size(Cell cell) => AmountColumn.Roughly(Unsigned(cell));

    private static string Mark(Cell cell) => cell.Text.Length > 2 ? cell.Text[^2..].ToUpperInvariant() : "";

    private static bool IsNegative(Cell cell) =>
        Size(cell) > 0 && (cell.Text is ['-' or '−' or '(', ..] or [.., not '/', '-'] || Mark(cell) == "DR");

    private static HashSet<string> Set(string[] lines) => [.. lines.SelectMany(line => line.Split(' ')).Select(Column.Letters)];
}
