using System.Globalization;
using System.Text.RegularExpressions;

namespace Finova.Core.Foundation;

public enum DateOrder { DayFirst, MonthFirst }

/// <summary>A day in East Africa, with its time if one was given.</summary>
public sealed record WrittenDate(DateOnly Day, DateTimeOffset? Instant);

/// <summary>Reads a column of dates. Whether 01/02/2027 is in January or February is settled by the others, or by the sender.</summary>
public sealed partial class DateColumn
{
    private static readonly string[] Months =
        ["jan", "feb", "mar mac", "apr", "may mei", "jun", "jul", "aug ago", "sep", "oct okt", "nov", "dec des"];

    private readonly DateOrder? _order;

    public DateColumn(IEnumerable<Cell> cells, DateOrder? given)
    {
        var shown = cells.Where(cell => cell is { Date: null, Text.Length: <= 60 }).Select(cell => Parts().Match(cell.Text))
            .Where(match => match.Success && match.Groups[1].Length <= 2)
            .Select(match => (Number(match, 1), Number(match, 2)) switch
            {
                ( > 12, <= 12) => DateOrder.DayFirst,
                ( <= 12, > 12) => DateOrder.MonthFirst,
                _ => (DateOrder?)null,
            }).OfType<DateOrder>().Distinct().ToList();
        _order = given ?? (shown is [var only] ? only : null);
    }

    public Result<WrittenDate> Read(Cell cell)
    {
        if (cell.Fault is not null) return Refusal.BadValue($"holds the error {cell.Fault}: mend its formula");
        if (cell.Date is { } stored) return Of(stored, cell);
        // A spreadsheet counts days from 1900, and shows that count where a cell has lost its format.
        if (double.TryParse(cell.Text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var serial)
            && serial is > 36_526 and < 73_050)
        {
            return Of(DateTime.FromOADate(serial), cell);
        }

        if (cell.Text.Length > 60 || Parts().Match(cell.Text) is not { Success: true } match) return NotADate(cell);

        var (a, b, c) = (Number(match, 1), Number(match, 2), Number(match, 3));
        var order = a is null ? DateOrder.MonthFirst : b is null ? DateOrder.DayFirst
            : _order ?? (a > 12 || a == b ? DateOrder.DayFirst : b > 12 ? DateOrder.MonthFirst : null);
        (a, b) = (a ?? MonthOf(match.Groups[1].Value), b ?? MonthOf(match.Groups[2].Value));
        if (match.Groups[1].Length == 4 && a > 12) return At(a, b, c, match.Groups["time"].Value, cell);
        if (order is null)
        {
            return Refusal.BadValue(
                $"{TextCells.Quote(cell)} could have its day or its month first: write it like 2027-01-31, or say which");
        }

        return At(c < 100 ? c + 2000 : c, order == DateOrder.DayFirst ? b : a, order == DateOrder.DayFirst ? a : b,
            match.Groups["time"].Value, cell);
    }

    private static Refusal NotADate(Cell cell) => Refusal.BadValue($"{TextCells.Quote(cell)} is not a date: write it like 2027-01-31");

    private static int? Number(Match match, int group) =>
        int.TryParse(match.Groups[group].Value, CultureInfo.InvariantCulture, out var number) ? number : null;

    private static int MonthOf(string name) =>
        Array.FindIndex(Months, starts => starts.Split(' ').Any(start => name.StartsWith(start, StringComparison.OrdinalIgnoreCase))) + 1;

    private static Result<WrittenDate> Of(DateTime local, Cell cell) => local.Year is < 2000 or > 2999 ? NotADate(cell)
        : new WrittenDate(DateOnly.FromDateTime(local), local.TimeOfDay == TimeSpan.Zero ? null
            : new DateTimeOffset(DateTime.SpecifyKind(local, DateTimeKind.Unspecified), EastAfrica.Offset).ToUniversalTime());

    private static Result<WrittenDate> At(int? year, int? month, int? day, string time, Cell cell)
    {
        var text = FormattableString.Invariant($"{year:D4}-{month:D2}-{day:D2} {time}");
        if (!Zone().IsMatch(time))
            return DateTime.TryParse(text, CultureInfo.InvariantCulture, out var local) && month <= 12 ? Of(local, cell) : NotADate(cell);
        return DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, out var at) && month <= 12 && at.Year is >= 2000 and <= 2999
            ? new WrittenDate(EastAfrica.DayOf(at), at.ToUniversalTime())
            : NotADate(cell);
    }

    [GeneratedRegex(
        @"\A([0-9]{4}|[0-9]{1,2}|\p{L}{3,9})(?:st|nd|rd|th)?[-/., ]+([0-9]{1,2}|\p{L}{3,9})(?:st|nd|rd|th)?[-/., ]+([0-9]{4}|[0-9]{1,2})(?:[T, ]+(?<time>[0-9]{1,2}:.+))?\z")]
    private static partial Regex Parts();

    [GeneratedRegex(@"(Z|[+-][0-9]{2}(:?[0-9]{2})?)\z")]
    private static partial Regex Zone();
}
