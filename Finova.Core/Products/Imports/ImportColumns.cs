using Finova.Core.Foundation;

namespace Finova.Core.Products;

/// <summary>Works out which columns of a fee list hold what, or what a person must be asked.</summary>
public static class ImportColumns
{
    public const string Name = "name", Memo = "memo", AmountName = "merchant_amount", Phone = "phone", ExternalId = "external_id",
        ExpiresAt = "expires_at", Admission = "id", DueOn = "due_on";

    public static readonly IReadOnlyList<Column> All =
    [
        new(Name, true, "full name", "student", "student name", "pupil", "pupil name", "customer", "customer name", "payer",
            "jina", "majina", "jina kamili", "jina la mwanafunzi", "jina la mteja", "mwanafunzi") { Label = "Name", Joins = true },
        new(Memo, true, "reference", "ref", "description", "invoice", "invoice no", "invoice number",
            "maelezo", "kumbukumbu", "namba ya kumbukumbu", "kumbukumbu namba", "ankara", "namba ya ankara") { Label = "Memo" },
        new(AmountName, true, "amount", "amount tzs", "amount due", "fee", "fees", "kiasi", "kiasi tzs", "kiasi cha ada",
            "kiasi cha malipo", "ada") { Label = "Amount", Joins = true },
        new(Phone, false, "phone number", "phone no", "mobile", "mobile number", "mobile no", "msisdn", "tel", "telephone", "parent phone",
            "simu", "namba ya simu", "nambari ya simu", "simu ya mzazi") { Label = "Phone" },
        new(ExternalId, false, "kitambulisho cha nje") { Label = "Your id for the bill" },
        new(ExpiresAt, false, "expires", "expires on", "expiry", "expiry date", "last day", "tarehe ya mwisho", "mwisho",
            "mwisho wa malipo") { Label = "Last day to pay" },
        new(Admission, false, "admission number", "student id", "pupil id", "student no", "student number", "namba ya mwanafunzi")
            { Label = "Admission number" },
        new(DueOn, false, "due date", "date due", "due", "due by", "pay by", "deadline", "tarehe ya kulipa",
            "lipa kabla ya") { Label = "Due day" },
    ];

    private static readonly HashSet<string> NameWords = Labels.Set("name names jina majina"),
        NamePartWords = Labels.Set("first middle last other surname firstname lastname middlename kwanza kati pili mwisho ukoo"),
        OtherPeople = Labels.Set("parent parents guardian father mother mzazi mlezi baba mama teacher mwalimu school shule class darasa"),
        PhoneWords = Labels.Set("phone phones simu mobile tel telephone contact contacts mawasiliano"),
        AdmissionWords = Labels.Set("adm admission admno reg regno registration usajili udahili");

    public static Column Of(string name) => All.First(column => column.Name == name);

    /// <summary>Gives the sheet with all that could be placed, and the first thing that only a person can settle.</summary>
    public static (Sheet Sheet, Refusal? Question) Place(Sheet sheet, ColumnChoices choices, bool hasMemo)
    {
        if (!sheet.Choose(All, choices).IsOk(out var placed, out var question)) return (sheet, question);
        foreach (var column in All.Where(column => !choices.Settles(column.Name) && !(hasMemo && column.Name == Memo)))
        {
            var found = Guess(placed, column);
            if (found.Length < 2 || (column.Name == Name && AreOneName(placed, found))) placed = placed.With(column.Name, found);
            else if (column.Name is Phone or Admission or DueOn) placed = placed.With(column.Name, found[0]);
            else if (column.Name != AmountName) question ??= Several(placed, found, column);
        }
        if (hasMemo) placed = placed with { Places = placed.Places.Remove(Memo) };
        return (placed, question ?? MoneyColumns.QuestionOf(placed, choices) ?? Missing(placed, hasMemo));
    }

    internal static Refusal Several(Sheet sheet, IEnumerable<int> places, Column column) => Sheet.Ambiguous(
        $"Each of {Sheet.Quote(places.Order().Select(place => sheet.Headings[place]))} could be the {column.Label.ToLowerInvariant()}. "
        + (column.Name == AmountName ? "Choose the one to bill, or several to add up." : "Choose one."));

    private static Refusal? Missing(Sheet sheet, bool hasMemo) =>
        All.FirstOrDefault(column =>
            column.IsRequired && !sheet.Places.ContainsKey(column.Name) && !(hasMemo && column.Name == Memo)) switch
        {
            null => null,
            var lacking => Refusal.Invalid("missing_columns",
                $"Row {sheet.Header.Number} has no column headed {lacking.Name}. Choose one of {Sheet.Quote(sheet.Headings)}, or "
                + (lacking.Name == Memo ? "give one memo for all rows, such as the term." : "add one.")),
        };

    private static int[] Guess(Sheet sheet, Column column)
    {
        var known = sheet.Candidates(column);
        switch (column.Name)
        {
            case Name:
                var parts = sheet.Unused.Where(place => IsNamePart(sheet, place) || IsMergedWith(sheet, place, known)).ToArray();
                return known.Length + parts.Length > 0 ? [.. known.Union(parts).Order()] : Saying(NameWords, but: OtherPeople);
            case Phone when known is []:
                return Saying(PhoneWords).Where(place => Mostly(place, cell => cell.Text.Any(char.IsDigit))).ToArray() is [_, ..] said
                    ? said
                    : [.. sheet.Unused.Where(place =>
                        Mostly(place, cell => cell.Text is ['0' or '+', ..] && TextCells.Phone(cell).Refusal is null))];
            case Admission:
                // A bare "ID" is as often a row's number, which would tie a bill to the wrong pupil once rows move.
                return [.. known.Where(place => Column.Plain(sheet.Headings[place]) != Admission).Union(Saying(AdmissionWords))
                    .Where(place => !MoneyColumns.LooksLikeMoney(sheet, place) && !Mostly(place, cell => cell.Date is not null))];
            case DueOn:
                return [.. known.Where(place => !MoneyColumns.LooksLikeMoney(sheet, place))];
            default:
                return known;
        }

        int[] Saying(HashSet<string> words, HashSet<string>? but = null) =>
            [.. sheet.Unused.Where(place =>
                Labels.WordsOf(sheet.Headings[place]) is var said && words.Overlaps(said) && but?.Overlaps(said) != true)];

        bool Mostly(int place, Func<Cell, bool> holds) =>
            sheet.Down(place).Take(100).ToList() is var cells && cells.Count(holds) * 2 > cells.Count;
    }

    private static bool AreOneName(Sheet sheet, int[] places) =>
        places.Count(place => !IsNamePart(sheet, place) && !IsMergedWith(sheet, place, places)) <= 1;

    private static bool IsNamePart(Sheet sheet, int place) => Labels.WordsOf(sheet.Headings[place]) is var words
        && NamePartWords.Overlaps(words) && !OtherPeople.Overlaps(words)
        && (NameWords.Overlaps(words) || words is [var only] && only.EndsWith("name", StringComparison.Ordinal));

    private static bool IsMergedWith(Sheet sheet, int place, int[] others) =>
        others.Any(other => other < place && other + sheet.Header[other].Span > place);
}
