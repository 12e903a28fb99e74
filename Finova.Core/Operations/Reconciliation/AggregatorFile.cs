using System.Text.RegularExpressions;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using static Finova.Core.Operations.StatementLayout;

namespace Finova.Core.Operations;

/// <summary>Reads the rows of an aggregator's statement of money in, or a bank's of money out.</summary>
internal sealed partial class AggregatorFile(Sheet sheet, DateOrder? order, bool isMoneyOut)
{
    private const int MaxTextLength = 255;

    private readonly RowKinds _kinds = new(sheet);
    private readonly DateColumn _dates = new(sheet.Down(Date), order);
    private readonly Dictionary<Currency, AmountColumn> _amounts = [];

    /// <summary>For a row that names none. A heading may, as in "Amount (USD)".</summary>
    private readonly Currency _usual = Currency.All.FirstOrDefault(currency =>
        MoneySigns.CurrenciesIn(sheet.HeadingOf(AmountName)).Concat(MoneySigns.CurrenciesIn(sheet.Title)).FirstOrDefault() == currency.Code)
        ?? Currency.Tzs;

    public Result<List<AggregatorRow>> Read()
    {
        if (sheet.Question is { } question) return question;
        if (MoneySigns.OtherIn(sheet.HeadingOf(AmountName), _usual) is { } unit)
        {
            return Refusal.Invalid("wrong_currency",
                $"\"{sheet.HeadingOf(AmountName)}\" says that amounts are in {unit}, which cannot be booked.");
        }
        // One day's statement cannot settle 05/01/2027 by itself, and every row would be unreadable.
        var dayFirst = new DateColumn([], DateOrder.DayFirst);
        if (order is null
            && sheet.Down(Date).FirstOrDefault(cell => _dates.Read(cell).Refusal is not null && dayFirst.Read(cell).Refusal is null)
            is { } doubtful)
        {
            return Refusal.BadField(
                "date_order", $"must be chosen, since {TextCells.Quote(doubtful)} could have its day or its month first");
        }
        var lines = new TotalRows(sheet, Transid, AmountName).Rows;
        if (lines.Count > SheetReader.MaxRows) return SheetReader.TooManyRows;
        // Rows are known by their numbers, so those of a second sheet count on from the first's.
        var (offset, last) = (0, default(SheetRow));
        lines = lines.ConvertAll(line =>
        {
            if (last is not null && last.Sheet != line.Sheet) offset += last.Number;
            last = line;
            return line with { Number = line.Number + offset };
        });
        var rows = MarkReversed(lines, lines.ConvertAll(line => isMoneyOut ? ReadPayout(line) : Read(line)));
        var twins = rows.Where(row => row is { Transid: not null, HasFailed: false, Other: null }).ToLookup(row => row.Transid!)
            .ToDictionary(same => same.Key, same => (First: same.First(), Odd: same.FirstOrDefault(row => Differ(row, same.First()))));
        // The first of rows that agree stands for them all. Of rows that disagree, none does.
        return rows.ConvertAll(row => row.Transid is null || row.Other is not null || !twins.TryGetValue(row.Transid, out var same) ? row
            : row with { Repeats = row.Number != same.First.Number ? same.First.Number : same.Odd?.Number });
    }

    /// <summary>
    /// A reversal names its payment's transid in some cell, and a debit may repeat it with its amount. A reversal that names none casts
    /// doubt on every payment of its amount.
    /// </summary>
    private static List<AggregatorRow> MarkReversed(List<SheetRow> lines, List<AggregatorRow> rows)
    {
        var payments = rows.Where(row => row is { Other: null, Transid: not null }).ToLookup(row =>
            row.Transid!, StringComparer.OrdinalIgnoreCase);
        Dictionary<int, int> reversedBy = [];
        Dictionary<(Money, string), int> unnamed = [];
        foreach (var (line, back) in lines.Zip(rows).Where(pair => pair.Second.Other is FindingKind.Reversal or FindingKind.Debit))
        {
            var named = line.Cells.SelectMany(cell => cell.Text.Split(' ', ':', ',', ';', '(', ')', '#', '/').Append(cell.Text))
                .SelectMany(word => payments[word.TrimEnd('.')])
                .Where(payment => back.Other == FindingKind.Reversal || payment.Says?.Money == back.Says?.Money).ToList();
            foreach (var payment in named) reversedBy.TryAdd(payment.Number, back.Number);
            if (named is [] && back is { Other: FindingKind.Reversal, Says.Money: { } money })
                unnamed.TryAdd((money, LipaNumber.Parse(back.Says.Number).Refusal is null ? back.Says.Number : ""), back.Number);
        }
        return rows.ConvertAll(row => reversedBy.TryGetValue(row.Number, out var by) ? row with { ReversedBy = by }
            : row is { Other: null, Says.Money: { } money }
                && (unnamed.TryGetValue((money, row.Says.Number), out by) || unnamed.TryGetValue((money, ""), out by))
                ? row with { MayBeReversedBy = by }
            : row);
    }

    /// <summary>A spreadsheet may have dressed it as a sum, and a bank gives it within a sentence.</summary>
    private static string NumberIn(string text)
    {
        var bare = string.Concat(TextCells.Undressed(text).Where(c => !char.IsWhiteSpace(c)));
        return bare.All(char.IsAsciiDigit) ? bare
            : Labels.WordsOf(text).Where(word => LipaNumber.Parse(word).Refusal is null).Distinct().ToList() is [var only] ? only
            : string.Concat(text.Where(c => !char.IsWhiteSpace(c)));
    }

    private static bool Differ(AggregatorRow a, AggregatorRow b) => (a.Says?.Money, a.Says?.Number) != (b.Says?.Money, b.Says?.Number);

    private static Result<string> Text(Cell cell) => cell.Text.Contains('\uFFFD')
        ? Refusal.BadValue("has characters that were lost when the file was saved")
        : TextCells.Text(cell, MaxTextLength);

    /// <summary>Here a debit is what is wanted. A bank gives Finova's reference within its narration, as often as in a column.</summary>
    private AggregatorRow ReadPayout(SheetRow row)
    {
        var kind = _kinds.Of(row);
        var ours = row.Cells.Select(cell => OurReference().Match(cell.Text)).FirstOrDefault(match =>
            match.Success)?.Value.ToUpperInvariant();
        var reference = ours ?? sheet.At(row, Transid).Text.AtMost(MaxTextLength);
        var hasWayColumn = sheet.Places.ContainsKey(Direction)
            || (sheet.Places.ContainsKey(MoneyOut) && sheet.Places.ContainsKey(AmountName));
        if (kind is null && (hasWayColumn || !sheet.Places.ContainsKey(AmountName)))
        {
            kind = ours is null ? FindingKind.Credit
            : FindingKind.Reversal;
        }

        var cell = sheet.At(row, MoneyOut) is { IsBlank: false } paidOut && !AmountColumn.IsNothing(paidOut) ? paidOut
            : sheet.At(row, AmountName);
        var currency = Currency.Parse(sheet.At(row, CurrencyName).Text).IsOk(out var named, out _) ? named : _usual;
        var other = kind is FindingKind.Debit or FindingKind.Failed ? null : kind;
        var date = _dates.Read(sheet.At(row, Date)).IsOk(out var read, out _) ? read : null;
        if (!AmountsIn(currency).Read(RowKinds.Unsigned(cell)).IsOk(out var money, out var problem))
        {
            return new(row.Number, reference, null, date, other is null ? [new(row.Number, AmountName, $"The amount {problem.Message}.")]
                : [])
            { Other = other };
        }

        var says = new Remittance(reference, "", new Amount(money.Major), currency.Code, RemittanceResult.Success, null, null, null);
        var doubts = kind is null && _kinds.DoubtOf(row) is var (place, doubt)
            ? new[] { new RowError(row.Number, null, $"{sheet.Headings[place]} {doubt}.") } : [];
        return new(row.Number, reference == "" ? null
            : reference, says, date, doubts)
        { HasFailed = kind == FindingKind.Failed, Other = other };
    }

    [GeneratedRegex("FNV[0-9A-Z]{20}", RegexOptions.IgnoreCase)]
    private static partial Regex OurReference();

    private AggregatorRow Read(SheetRow row)
    {
        List<RowError> errors = [];
        var kind = _kinds.Of(row);
        var transid = kind is null ? Take(Transid, Text) : Try(Transid, Text);
        if (sheet.ShiftOf(row, AmountName) is { } shift)
            return new(row.Number, transid, null, null, [new(row.Number, HeadingOf(AmountName), $"This row {shift}.")]);
        var number = kind is null ? Take(Number, Text) : Try(Number, Text) ?? "";
        var currency = sheet.At(row, CurrencyName).IsBlank ? _usual : Take(CurrencyName, cell =>
            Currency.Parse(Column.Plain(cell.Text) is "tsh" or "tshs" ? Currency.Tzs.Code : cell.Text));
        var amountColumn = kind is not null && sheet.At(row, MoneyOut) is { IsBlank: false } paidOut && !AmountColumn.IsNothing(paidOut)
            ? MoneyOut
            : AmountName;
        var money = currency is null ? null : Take(amountColumn, cell => AmountsIn(currency).Read(RowKinds.Unsigned(cell)));
        var date = sheet.At(row, Date).IsBlank ? null : Take(Date, _dates.Read);
        var hasFailed = kind == FindingKind.Failed;
        if (kind is null && _kinds.DoubtOf(row) is var (place, doubt))
            errors.Add(new(row.Number, sheet.Headings[place], $"{sheet.Headings[place]} {TextCells.Quote(row[place])} {doubt}."));

        // As in a notification, a masked phone or an odd reference does not stop the money.
        var says = errors.Count > 0 ? null : new Remittance(
            transid ?? "", NumberIn(number!), new Amount(money!.Major), money.Currency.Code,
            hasFailed ? RemittanceResult.Failed : RemittanceResult.Success,
            Try(Phone, TextCells.Phone), Try(Channel, Text), Try(Reference, Text));
        return new(row.Number, transid, says, date, kind is null ? errors : []) { HasFailed = hasFailed, Other = hasFailed ? null : kind };

        T? Take<T>(string column, Func<Cell, Result<T>> read) where T : class
        {
            if (!read(sheet.At(row, column)).IsOk(out var value, out var problem)) Note(column, problem.Message);
            return value;
        }

        T? Try<T>(string column, Func<Cell, Result<T>> read) where T : class =>
            read(sheet.At(row, column)).IsOk(out var value, out _) ? value : null;

        void Note(string column, string problem) => errors.Add(new(row.Number, HeadingOf(column), $"{HeadingOf(column)} {problem}."));
    }

    private string HeadingOf(string column) => sheet.HeadingOf(column);

    private AmountColumn AmountsIn(Currency currency) =>
        _amounts.GetValueOrDefault(currency) ?? (_amounts[currency] = new(sheet.Down(AmountName), currency));
}
