using Finova.Core.Foundation;

namespace Finova.Core.Operations;

/// <summary>Which of a statement's headings holds what.</summary>
/// <param name="Headings">By the name of each column that the file has.</param>
public sealed record StatementLayout(IReadOnlyDictionary<string, string> Headings, DateOrder? DateOrder = null)
{
    public const string Transid = "transid", Number = "alias", AmountName = "amount", Date = "date", Phone = "phone", Channel = "channel",
        Reference = "reference", CurrencyName = "currency", ResultName = "result", Direction = "direction", MoneyOut = "money_out";

    public static readonly IReadOnlyList<Column> Columns =
    [
        new(Transid, true, "transaction id", "txn id", "transaction no", "transaction number", "receipt no", "namba ya muamala")
            { Label = "Transid, or payout's reference" },
        new(Number, true, "utilityref", "utility reference", "lipa number", "lipa namba", "till", "till number", "till alias")
            { Label = "Lipa Number" },
        new(AmountName, true, "amount tzs", "amount paid", "paid in", "money in", "credit", "deposit", "transaction amount", "kiasi")
            { Label = "Amount, or money in" },
        new(Date, false, "date time", "transaction date", "txn date", "payment date", "posting date", "completion time", "timestamp",
            "tarehe")
            { Label = "Date" },
        new(Phone, false, "msisdn", "phone number", "mobile", "mobile number", "simu", "namba ya simu") { Label = "Phone" },
        new(Channel, false, "operator", "network", "mtandao") { Label = "Channel" },
        new(Reference, false, "ref", "selcom reference", "kumbukumbu") { Label = "Reference" },
        new(CurrencyName, false, "ccy", "sarafu") { Label = "Currency" },
        new(ResultName, false, "status", "state", "transaction status", "payment status", "txn status", "hali", "hali ya muamala")
            { Label = "Result" },
        new(Direction, false, "dr cr", "cr dr", "d c", "debit credit", "credit debit", "type", "transaction type", "aina ya muamala")
            { Label = "Debit or credit" },
        new(MoneyOut, false, "debit", "withdrawn", "withdrawal", "paid out") { Label = "Money out" },
    ];

    /// <summary>Where a bank that has no column for a payout's reference gives it.</summary>
    private static readonly Column Narration = new(Transid, true, "narration", "narrative", "description", "details", "particulars",
        "maelezo");

    /// <summary>Whether staff chose it with every column in view. Only then can a row be booked.</summary>
    public bool IsConfirmed { get; init; }

    /// <summary>It is a bank's or a rail's statement of payouts, and its transids are their references.</summary>
    public bool IsMoneyOut { get; init; }

    /// <summary>Null for all that have the same columns.</summary>
    public string[]? Sheets { get; init; }

    public ColumnChoices Choices => new(Headings.ToDictionary(one => one.Key, one => new[] { one.Value }), IsComplete: true);

    /// <summary>A column that two headings could be is left out, for staff to choose.</summary>
    public static StatementLayout Guess(Sheet sheet, bool isMoneyOut)
    {
        var columns = isMoneyOut ? Columns.Append(Narration) : Columns;
        sheet = columns.Aggregate(sheet, (placed, column) =>
            !placed.Places.ContainsKey(column.Name) && placed.Candidates(column) is [var only] ? placed.With(column.Name, only) : placed);
        return Of(sheet) with { IsMoneyOut = isMoneyOut };
    }

    public static StatementLayout Of(Sheet sheet) => new(sheet.Choices.Headings.ToDictionary(one => one.Key, one => one.Value[0]));

    public static string KeyOf(Sheet sheet, bool isMoneyOut) => $"layout:{sheet.LayoutKey}{(isMoneyOut ? "-out" : "")}";

    /// <summary>The first column that is needed and was not chosen. A payout has no Lipa Number.</summary>
    public Column? Lacking() => Columns.FirstOrDefault(column => column.IsRequired && !Headings.ContainsKey(column.Name)
        && !(IsMoneyOut && (column.Name == Number || (column.Name == AmountName && Headings.ContainsKey(MoneyOut)))));

    /// <summary>Gives the file's table with these columns placed.</summary>
    public Result<Sheet> Read(byte[] file) => Read(file, Choices, Sheets);

    public static Result<Sheet> Read(byte[] file, ColumnChoices choices, string[]? sheets) =>
        SheetReader.Read(file, Columns, sheets).IsOk(out var sheet, out var refusal) ? sheet.Choose(Columns, choices) : refusal;
}

/// <summary>The days that a statement covers. One that is left out comes from its date column.</summary>
public class StatementDays : Request
{
    public const int Max = 92;

    public DateOnly? From { get; init; }
    public DateOnly? To { get; init; }
    public bool? IsMoneyOut { get; init; }
}

/// <summary>What staff say of a statement besides its columns.</summary>
public sealed class StatementFacts : StatementDays
{
    public DateOrder? DateOrder { get; init; }
    public string[]? Sheet { get; init; }
}
