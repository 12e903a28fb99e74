using Finova.Core.Foundation;
using Finova.Core.Ledger;
using static Finova.Core.Operations.StatementLayout;

namespace Finova.Core.Operations;

/// <summary>Reads the rows of an aggregator's statement.</summary>
internal sealed class AggregatorFile(Sheet sheet, DateOrder? order)
{
    private const int MaxTextLength = 255;
    private static readonly string[] PaidWords = [.. Remittance.SuccessWords, "PAID", "SETTLED", "OK", "000", "IMEFANIKIWA"];
    private static readonly string[] FailedWords = [.. Remittance.FailureWords, "UNSUCCESSFUL", "EXPIRED", "IMESHINDWA", "IMESHINDIKANA"];

    private readonly DateColumn _dates = new(sheet.Down(Date), order);
    private readonly Dictionary<Currency, AmountColumn> _amounts = [];

    /// <summary>For a row that names none. A heading may, as in "Amount (USD)".</summary>
    private readonly Currency _usual = Currency.All.FirstOrDefault(currency =>
        sheet.At(sheet.Header, AmountName).Text.Contains(currency.Code, StringComparison.Ordinal)) ?? Currency.Tzs;

    public Result<List<AggregatorRow>> Read()
    {
        // One day's statement cannot settle 05/01/2027 by itself, and every row would be unreadable.
        var dayFirst = new DateColumn([], DateOrder.DayFirst);
        if (order is null
            && sheet.Down(Date).FirstOrDefault(cell => _dates.Read(cell).Refusal is not null && dayFirst.Read(cell).Refusal is null)
            is { } doubtful)
        {
            return Refusal.BadField(
                "date_order", $"must be chosen, since {TextCells.Quote(doubtful)} could have its day or its month first");
        }
        var rows = sheet.Rows.Select(Read).ToList();
        var twins = rows.Where(row => row is { Transid: not null, HasFailed: false }).ToLookup(row => row.Transid!)
            .ToDictionary(same => same.Key, same => (First: same.First(), Odd: same.FirstOrDefault(row => Differ(row, same.First()))));
        // The first of rows that agree stands for them all. Of rows that disagree, none does.
        return rows.ConvertAll(row => row.Transid is null || !twins.TryGetValue(row.Transid, out var same) ? row
            : row with { Repeats = row.Number != same.First.Number ? same.First.Number : same.Odd?.Number });
    }

    private static bool Differ(AggregatorRow a, AggregatorRow b) => (a.Says?.Money, a.Says?.Number) != (b.Says?.Money, b.Says?.Number);

    private static Result<string> Text(Cell cell) => cell.Text.Contains('\uFFFD')
        ? Refusal.BadValue("has characters that were lost when the file was saved")
        : TextCells.Text(cell, MaxTextLength);

    private AggregatorRow Read(SheetRow row)
    {
        List<RowError> errors = [];
        var transid = Take(Transid, Text);
        if (sheet.ShiftOf(row, AmountName) is { } shift)
            return new(row.Number, transid, null, null, [new(row.Number, HeadingOf(AmountName), $"This row {shift}.")]);
        var number = Take(Number, Text);
        var currency = sheet.At(row, CurrencyName).IsBlank ? _usual : Take(CurrencyName, cell =>
            Currency.Parse(Column.Plain(cell.Text) is "tsh" or "tshs" ? Currency.Tzs.Code : cell.Text));
        var money = currency is null ? null : Take(AmountName, AmountsIn(currency).Read);
        var date = sheet.At(row, Date).IsBlank ? null : Take(Date, _dates.Read);
        var result = sheet.At(row, ResultName);
        var hasFailed = FailedWords.Contains(result.Text, StringComparer.OrdinalIgnoreCase);
        if (sheet.Places.ContainsKey(ResultName) && !hasFailed && !PaidWords.Contains(result.Text, StringComparer.OrdinalIgnoreCase))
            Note(ResultName, $"{TextCells.Quote(result)} is neither a success nor a failure");

        // As in a notification, a masked phone or an odd reference does not stop the money.
        var says = errors.Count > 0 ? null : new Remittance(
            transid!, string.Concat(number!.Where(c => !char.IsWhiteSpace(c))), new Amount(money!.Major), money.Currency.Code,
            hasFailed ? RemittanceResult.Failed : RemittanceResult.Success,
            Try(Phone, TextCells.Phone), Try(Channel, Text), Try(Reference, Text));
        return new(row.Number, transid, says, date, hasFailed ? [] : errors) { HasFailed = hasFailed };

        T? Take<T>(string column, Func<Cell, Result<T>> read) where T : class
        {
            if (!read(sheet.At(row, column)).IsOk(out var value, out var problem)) Note(column, problem.Message);
            return value;
        }

        T? Try<T>(string column, Func<Cell, Result<T>> read) where T : class =>
            read(sheet.At(row, column)).IsOk(out var value, out _) ? value : null;

        void Note(string column, string problem) => errors.Add(new(row.Number, HeadingOf(column), $"{HeadingOf(column)} {problem}."));
    }

    private string HeadingOf(string column) => sheet.At(sheet.Header, column).Text;

    private AmountColumn AmountsIn(Currency currency) =>
        _amounts.GetValueOrDefault(currency) ?? (_amounts[currency] = new(sheet.Down(AmountName), currency));
}
