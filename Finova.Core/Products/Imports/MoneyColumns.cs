using Finova.Core.Foundation;

namespace Finova.Core.Products;

/// <summary>Finds what a fee list says about money outside the column that would be billed.</summary>
internal static class MoneyColumns
{
    private static readonly HashSet<string> SettledWords = Labels.Set(
        "paid payment payments received balance bal owing outstanding arrears discount bursary waiver "
        + "amelipa imelipwa iliyolipwa kilicholipwa malipo salio baki deni punguzo");

    private static readonly HashSet<string> MoneyWords = [.. SettledWords,
        .. Labels.Set("amount fee fees total due kiasi ada jumla tzs tsh")];

    /// <summary>By its values, whatever its heading: sums are round or have separators, and ids, years and phones are neither.</summary>
    public static bool LooksLikeMoney(Sheet sheet, int place)
    {
        var cells = sheet.Down(place).Where(cell => !AmountColumn.IsNothing(cell)).Take(500).ToList();
        var sums = cells.Where(cell => Size(cell) is > 0 and < 200_000_000).ToList();
        var words = Labels.WordsOf(sheet.Headings[place]);
        if (sums.Count == 0) return false;
        if (MoneyWords.Overlaps(words) && !words.Any(word => word is "no" or "number" or "namba" or "id" or "date" or "tarehe"))
            return true;
        return sums.Count * 2 >= cells.Count && sums.Count(IsRound) * 2 > sums.Count;

        static bool IsRound(Cell cell) => Size(cell) is >= 500 and not 2000 and var sum
            && (sum % 100 == 0 || cell.Text.Contains(',') || cell.Format?.Contains(',') == true);
    }

    public static Refusal? QuestionOf(Sheet sheet, ColumnChoices choices)
    {
        var (column, used) = (ImportColumns.Of(ImportColumns.AmountName), sheet.PlacesOf(ImportColumns.AmountName));
        if (choices.Settles(column.Name))
        {
            return used.Length > 2 && used.Where(total => Always(sheet, row => used.Sum(place => Of(row, place)) == 2 * Of(row, total)))
                .ToList() is [var whole]
                ? Sheet.Ambiguous($"\"{sheet.Headings[whole]}\" is the sum of the other amounts chosen. Choose it alone, or only them.")
                : null;
        }
        if (used is [var own] && column.RankOf(sheet.Headings[own]) == 0) return null;

        int[] others = [.. sheet.Unused.Where(place => LooksLikeMoney(sheet, place)).Union(sheet.Candidates(column)).Order()];
        if (used is not [var billed]) return others.Length > 1 ? ImportColumns.Several(sheet, others, column) : null;
        others = [.. others.Where(place => !Always(sheet, row => Of(row, place) == Of(row, billed)))];
        return others is [] || IsWorkedOutFrom(sheet, billed, others) ? null : ImportColumns.Several(sheet, [billed, .. others], column);
    }

    /// <summary>A sign, anywhere, that the amounts are in another currency or unit.</summary>
    public static Refusal? WhyNotIn(Sheet sheet, Currency currency)
    {
        var named = sheet.Unused.Where(place => Column.Plain(sheet.Headings[place]) is "currency" or "ccy" or "sarafu" or "fedha")
            .SelectMany(sheet.Down).Select(cell => cell.Text).Distinct();
        var said = sheet.PlacesOf(ImportColumns.AmountName).Select(place => sheet.Headings[place]).Concat(named).ToList();
        // A heading that names the right currency outranks a title.
        if (!said.Exists(text => MoneySigns.CurrenciesIn(text).Contains(currency.Code))) said.Add(sheet.Title);
        return said.Select(text => (text, Other: MoneySigns.OtherIn(text, currency))).FirstOrDefault(one => one.Other is not null) is
            (var sign, { } other)
            ? Refusal.Invalid("wrong_currency", $"\"{sign.Trim().AtMost(80)}\" says that amounts are in {other}, but this entity bills in "
                + $"{currency}. Write them in full in {currency}, and take that sign out.")
            : null;
    }

    /// <summary>
    /// Whether it stands last, and is on every row the sum of the others, the first less the rest, or a price times a count.
    /// </summary>
    private static bool IsWorkedOutFrom(Sheet sheet, int billed, int[] others)
    {
        if (billed <= others[^1]) return false;
        if (IsFirstLessRest()) return true;
        var countsWhatIsPaid = others.Any(place => SettledWords.Overlaps(Labels.WordsOf(sheet.Headings[place])));
        return !countsWhatIsPaid && (IsSum() || sheet.Unused.Any(IsPriceTimes));

        bool IsFirstLessRest() => Always(sheet, row => Of(row, others[0]) - others[1..].Sum(place => Of(row, place)) == Of(row, billed));

        bool IsSum() => Always(sheet, row => others.Sum(place => Of(row, place)) == Of(row, billed));

        bool IsPriceTimes(int count) =>
            others is [var price] && Always(sheet, row => (double)Of(row, price) * (double)Of(row, count) == (double)Of(row, billed));
    }

    private static bool Always(Sheet sheet, Func<SheetRow, bool> holds) => sheet.Rows.All(holds);

    private static decimal Of(SheetRow row, int place) => AmountColumn.Roughly(row[place]) ?? 0;

    private static decimal? Size(Cell cell) =>
        AmountColumn.Roughly(cell.Number is null ? new(cell.Text.Trim('-', '(', ')', '$', ' ')) : cell) is { } sum ? Math.Abs(sum) : null;
}
