using Finova.Core.Foundation;

namespace Finova.Core.Products;

/// <summary>A row that can become a bill.</summary>
/// <param name="Key">What makes it the same row when it is sent again: its external id, or else all that it says.</param>
public sealed record ImportRow(
    int Row, string Name, string Memo, Money MerchantAmount, PhoneNumber? Phone, string? ExternalId, DateTimeOffset? ExpiresAt, string Key);

/// <summary>A file of bills, as it was read. Each of its rows is either good or has an error.</summary>
public sealed record ImportFile(IReadOnlyList<ImportRow> Rows, IReadOnlyList<RowError> Errors, Money Total)
{
    public const string Name = "name", Memo = "memo", AmountName = "merchant_amount", Phone = "phone", ExternalId = "external_id",
        ExpiresAt = "expires_at";

    public static readonly IReadOnlyList<Column> Columns =
    [
        new(Name, true, "full name", "student", "student name", "pupil", "pupil name", "customer", "customer name", "payer",
            "jina", "majina", "jina kamili", "jina la mwanafunzi", "jina la mteja", "mwanafunzi"),
        new(Memo, true, "reference", "ref", "description", "invoice", "invoice no", "invoice number",
            "maelezo", "kumbukumbu", "namba ya kumbukumbu", "kumbukumbu namba", "ankara", "namba ya ankara"),
        new(AmountName, true, "amount", "amount tzs", "amount due", "fee", "fees", "kiasi", "kiasi tzs", "kiasi cha ada",
            "kiasi cha malipo",
            "ada"),
        new(Phone, false, "phone number", "phone no", "mobile", "mobile number", "mobile no", "msisdn", "tel", "telephone", "parent phone",
            "simu", "namba ya simu", "nambari ya simu", "simu ya mzazi"),
        new(ExternalId, false, "kitambulisho cha nje"),
        new(ExpiresAt, false, "expires", "expires on", "expiry", "expiry date", "last day", "tarehe ya mwisho", "mwisho",
            "mwisho wa malipo"),
    ];

    public int RowCount => Rows.Count + Errors.DistinctBy(error => error.Row).Count();

    public static Result<ImportFile> Read(byte[] file, ImportOptions options, Currency currency, DateTimeOffset now)
    {
        if (!SheetReader.Read(file, Columns, AmountName, options.Encoding).IsOk(out var sheet, out var refusal)) return refusal;
        if (sheet.Rows.Count == 0) return SheetReader.Unreadable("The file has a header, and no rows under it.");
        var (amounts, dates) =
            (new AmountColumn(sheet.Down(AmountName), currency), new DateColumn(sheet.Down(ExpiresAt), options.DateOrder));
        var (rows, errors) = (new List<ImportRow>(), new List<RowError>());
        Dictionary<string, int> firstRows = [], repeats = [];
        foreach (var row in sheet.Rows)
        {
            var known = errors.Count;
            if (sheet.ShiftOf(row, AmountName) is { } shift)
            {
                errors.Add(new(row.Number, AmountName, $"This row {shift}."));
                continue;
            }
            var (name, memo) = (Take(Name, cell => TextCells.Text(cell, 200)), Take(Memo, cell => TextCells.Text(cell, 500)));
            var (amount, phone) = (Take(AmountName, amounts.Read), Take(Phone, TextCells.Phone, isOptional: true));
            var (id, last) =
                (Take(ExternalId, cell => TextCells.Text(cell, 255), isOptional: true), Take(ExpiresAt, dates.Read, isOptional: true));
            // A day lasts until its end.
            var expiresAt = last is null ? (DateTimeOffset?)null : last.Instant ?? EastAfrica.StartOf(last.Day.AddDays(1)).AddSeconds(-1);
            if (expiresAt <= now) errors.Add(new(row.Number, ExpiresAt, $"{ExpiresAt} is in the past."));
            if (id is not null && !firstRows.TryAdd(id, row.Number))
                errors.Add(new(row.Number, ExternalId, $"{ExternalId} is the same as in row {firstRows[id]}."));
            for (var index = known; index < errors.Count; index++) errors[index] = errors[index] with { Name = name };
            if (errors.Count > known) continue;

            // No external id can begin with a null. Two rows that say the same are two bills, so they are counted.
            var said = id ?? "\0" + Base32.Hash($"{options.EntityId.Key}\0{name}\0{memo}\0{amount}");
            rows.Add(new(row.Number, name!, memo!, amount!, phone, id, expiresAt,
                id ?? $"{said}{repeats[said] = repeats.GetValueOrDefault(said) + 1}"));

            T? Take<T>(string column, Func<Cell, Result<T>> read, bool isOptional = false) where T : class
            {
                var cell = sheet.At(row, column);
                if (isOptional && (cell.IsBlank || cell.Text is "-" or "N/A" or "n/a")) return null;
                if (!read(cell).IsOk(out var value, out var problem)) errors.Add(new(row.Number, column, $"{column} {problem.Message}."));
                return value;
            }
        }
        return new ImportFile(rows, errors, rows.Aggregate(Money.Zero(currency), (sum, row) => sum + row.MerchantAmount));
    }
}
