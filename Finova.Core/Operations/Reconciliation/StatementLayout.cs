using System.ComponentModel.DataAnnotations;
using Finova.Core.Foundation;

namespace Finova.Core.Operations;

/// <summary>Which of a statement's headings holds what.</summary>
/// <param name="Headings">By the name of each column that the file has.</param>
public sealed record StatementLayout(IReadOnlyDictionary<string, string> Headings, DateOrder? DateOrder = null)
{
    public const string Transid = "transid", Number = "alias", AmountName = "amount", Date = "date", Phone = "phone", Channel = "channel",
        Reference = "reference", CurrencyName = "currency", ResultName = "result";

    public static readonly IReadOnlyList<Column> Columns =
    [
        new(Transid, true, "transaction id", "txn id", "transaction no", "transaction number", "namba ya muamala"),
        new(Number, true, "utilityref", "utility reference", "lipa number", "lipa namba", "till", "till number", "till alias"),
        new(AmountName, true, "amount tzs", "amount paid", "paid in", "transaction amount", "kiasi"),
        new(Date, false, "date time", "transaction date", "txn date", "payment date", "timestamp", "tarehe"),
        new(Phone, false, "msisdn", "phone number", "mobile", "mobile number", "simu", "namba ya simu"),
        new(Channel, false, "operator", "network", "mtandao"),
        new(Reference, false, "ref", "selcom reference", "kumbukumbu"),
        new(CurrencyName, false, "ccy", "sarafu"),
        new(ResultName, false, "status", "state", "transaction status", "payment status", "txn status", "hali"),
    ];

    /// <summary>A column that two headings could be is left out, for staff to choose.</summary>
    public static StatementLayout Guess(IReadOnlyList<string> headings) => new(Columns
        .Select(column => (column.Name, Found: Candidates(column, headings))).Where(one => one.Found.Count == 1)
        .ToDictionary(one => one.Name, one => one.Found[0]));

    public static bool IsEvident(IReadOnlyList<string> headings) =>
        Columns.All(column => Candidates(column, headings).Count is var count && (count == 1 || (count == 0 && !column.IsRequired)));

    /// <summary>The same for every file with this header, in whatever order.</summary>
    public static string KeyOf(IEnumerable<string> headings) =>
        "layout:" + Base32.Hash(string.Join('\0', headings.Order(StringComparer.Ordinal)));

    /// <summary>
    /// The reader prefers a column's own name to any other heading, and ignores notes in brackets. Staff's choice must outrank both, so
    /// the reader only finds the table, under names that no file has, and the columns are then placed by their exact headings.
    /// </summary>
    public Result<Sheet> Read(byte[] file, IReadOnlyList<string> all)
    {
        const string Chosen = "chosen ";
        List<Column> marks =
        [
            .. Columns.Where(column => column.IsRequired && all.Count(one => Column.Plain(one) == Column.Plain(Headings[column.Name])) == 1)
                .Select(column => new Column(Chosen + column.Name, true, Headings[column.Name])),
        ];
        if (marks.Count == 0) return SheetReader.Unreadable("Give the transid's column a heading that no other column shares.");
        if (!SheetReader.Read(file, marks, Chosen + AmountName).IsOk(out var sheet, out var refusal)) return refusal;
        Dictionary<string, int> places = [];
        foreach (var (name, heading) in Headings)
        {
            if (sheet.Header.Cells.Index().Where(cell => cell.Item.Text == heading).ToList() is not [var only])
                return SheetReader.Unreadable($"Row {sheet.Header.Number} must have exactly one column headed \"{heading}\".");
            places[name] = only.Index;
        }
        return sheet with { Places = places };
    }

    private static List<string> Candidates(Column column, IReadOnlyList<string> headings) =>
        [.. headings.Where(heading => column.RankOf(heading) is not null)];
}

/// <summary>The days that a statement covers. One that is left out comes from its date column.</summary>
public class StatementDays : Request
{
    public const int Max = 92;

    public DateOnly? From { get; init; }
    public DateOnly? To { get; init; }
}

/// <summary>The heading that staff chose for each column.</summary>
public sealed class StatementColumns : StatementDays
{
    [MaxLength(100)] public required string Transid { get; init; }
    [MaxLength(100)] public required string Alias { get; init; }
    [MaxLength(100)] public required string Amount { get; init; }
    [MaxLength(100)] public string? Date { get; init; }
    [MaxLength(100)] public string? Phone { get; init; }
    [MaxLength(100)] public string? Channel { get; init; }
    [MaxLength(100)] public string? Reference { get; init; }
    [MaxLength(100)] public string? Currency { get; init; }
    [MaxLength(100)] public string? Result { get; init; }
    public DateOrder? DateOrder { get; init; }

    internal Result<StatementLayout> LayoutOf(IReadOnlyList<string> headings)
    {
        Dictionary<string, string> chosen = [];
        foreach (var (column, heading) in StatementLayout.Columns.Zip(
            [Transid, Alias, Amount, Date, Phone, Channel, Reference, Currency, Result]))
        {
            if (string.IsNullOrEmpty(heading) && !column.IsRequired) continue;
            if (heading is null || !headings.Contains(heading)) return Refusal.BadField(column.Name, "must be one of the file's headings");
            if (chosen.ContainsValue(heading)) return Refusal.BadField(column.Name, "must have a column of its own");
            chosen[column.Name] = heading;
        }
        return new StatementLayout(chosen, DateOrder);
    }
}
