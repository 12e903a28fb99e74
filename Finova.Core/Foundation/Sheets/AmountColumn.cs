using System.Globalization;
using System.Text.RegularExpressions;

namespace Finova.Core.Foundation;

/// <summary>
/// Reads a column of amounts. What one value leaves in doubt, such as 500.000, the others may settle; nothing is guessed.
/// </summary>
public sealed partial class AmountColumn
{
    private readonly Currency _currency;
    private readonly bool _hasDecimalComma, _hasDecimalPoint;

    public AmountColumn(IEnumerable<Cell> cells, Currency currency)
    {
        _currency = currency;
        foreach (var text in cells.Where(cell => cell is { Number: null, Text.Length: <= 60 }).Select(cell => Bare(cell.Text)))
        {
            _hasDecimalComma |= DecimalComma().IsMatch(text);
            _hasDecimalPoint |= DecimalPoint().IsMatch(text);
        }
    }

    public Result<Money> Read(Cell cell)
    {
        if (cell.Fault is not null) return Refusal.BadValue($"holds the error {cell.Fault}: mend its formula");
        if (cell.IsBlank) return Refusal.BadValue("is empty");
        if (cell.Date is not null) return Refusal.BadValue("is a date: format the cell as a number");
        if (MoneySigns.OtherInFormat(cell.Format, _currency) is { } other)
        {
            return Refusal.BadValue(
                $"{TextCells.Quote(cell)} is shown in {other}, not {_currency}: convert it, or format it as a plain number");
        }

        var read = cell.Number is { } number ? FromNumber(number, cell) : FromText(cell.Text);
        return read.IsOk(out var amount, out var refusal) && amount.MovingIn(_currency).IsOk(out var money, out refusal)
            ? money
            : Refusal.BadValue($"{TextCells.Quote(cell)} {refusal.Message}");
    }

    /// <summary>Whether a cell says that there is nothing: a zero, or a dash for one.</summary>
    public static bool IsNothing(Cell cell) => cell.Text is "-" or "–" or "—" or "NIL" or "Nil" or "nil" || Roughly(cell) == 0;

    /// <summary>For checking totals and telling money from other numbers. Nothing is billed or booked by it.</summary>
    public static decimal? Roughly(Cell cell) =>
        cell.Number ?? (!cell.Text.AsSpan().ContainsAnyInRange('0', '9') ? null
            : cell.Text.AsSpan().Trim("0.,") is [] ? 0
            : WrittenAmount.Parse(PointGroups().IsMatch(cell.Text) ? cell.Text.Replace(".", "") : cell.Text)
            .IsOk(out var amount, out _) ? amount.Value : null);

    private static Result<Amount> FromNumber(decimal number, Cell cell) =>
        number is > 0 and < 1000 && cell.Format?.Contains(".000", StringComparison.Ordinal) == true
            ? Refusal.BadValue($"is shown with three decimals, so {number * 1000:0} may be meant: type it again without the point")
            : decimal.Round(number, 2) == number ? Amount.Parse(cell.Text)
            : DecimalsShown(cell.Format) is { } shown
                ? Amount.Parse(decimal.Round(number, shown, MidpointRounding.AwayFromZero).ToString(CultureInfo.InvariantCulture))
            : Refusal.BadValue("has more than two decimals: round it, or format the cell to show no decimals");

    /// <summary>Null unless the format rounds to cents or to whole units.</summary>
    private static int? DecimalsShown(string? format) =>
        format?.Split(';')[0] is { } first && Digits().Match(first) is { Success: true } digits && digits.Groups[1].Length <= 2
            ? digits.Groups[1].Length
            : null;

    private Result<Amount> FromText(string written)
    {
        if (TextCells.IsScientific(written)) return Refusal.BadValue(TextCells.Scientific);
        var text = Bare(written);
        if (_currency != Currency.Tzs && Shillings().IsMatch(written)) return Refusal.BadValue($"is not in {_currency}");
        if (PointGroups().IsMatch(text) && _hasDecimalComma && !_hasDecimalPoint) text = text.Replace(".", "");
        return CommaGroup().IsMatch(text) && _hasDecimalComma && !_hasDecimalPoint
            ? Refusal.BadValue("could mean thousands or decimals, since other amounts have a decimal comma; write it without the comma")
            : WrittenAmount.Parse(text);
    }

    private string Bare(string text) =>
        WrittenAmount.Bare(text.Replace(_currency.Code, "", StringComparison.OrdinalIgnoreCase)).Replace('\'', ' ').Replace('’', ' ');

    [GeneratedRegex(@",[0-9]{1,2}\z|\.[0-9]{3}\.[0-9]{3}")]
    private static partial Regex DecimalComma();

    [GeneratedRegex(@"\.[0-9]{1,2}\z|,[0-9]{3},[0-9]{3}")]
    private static partial Regex DecimalPoint();

    [GeneratedRegex(@"\A[1-9][0-9]{0,2}\.[0-9]{3}\z")]
    private static partial Regex PointGroups();

    [GeneratedRegex(@"\A[1-9][0-9]{0,2},[0-9]{3}\z")]
    private static partial Regex CommaGroup();

    [GeneratedRegex("TZS|TSh", RegexOptions.IgnoreCase)]
    private static partial Regex Shillings();

    [GeneratedRegex(@"[#,]*0(?:\.([0#]+))?(?![0-9#,E\]])")]
    private static partial Regex Digits();
}
