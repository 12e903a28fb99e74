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
        var read = cell.Number is { } number ? FromNumber(number, cell) : FromText(cell.Text);
        return read.IsOk(out var amount, out var refusal) && amount.MovingIn(_currency).IsOk(out var money, out refusal)
            ? money
            : Refusal.BadValue($"{TextCells.Quote(cell)} {refusal.Message}");
    }

    /// <summary>Only for telling a totals row.</summary>
    internal static decimal? Roughly(Cell cell) =>
        cell.Number ?? (WrittenAmount.Parse(PointGroups().IsMatch(cell.Text) ? cell.Text.Replace(".", "") : cell.Text)
            .IsOk(out var amount, out _) ? amount.Value : null);

    private static Result<Amount> FromNumber(decimal number, Cell cell) =>
        number is > 0 and < 1000 && cell.Format?.Contains(".000", StringComparison.Ordinal) == true
            ? Refusal.BadValue($"is shown with three decimals, so {number * 1000:0} may be meant: type it again without the point")
            : Amount.Parse(cell.Text);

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
}
