using System.Text.RegularExpressions;

namespace Finova.Core.Foundation;

/// <summary>Reads names, references and phones, and notices where a spreadsheet has taken one for a number.</summary>
public static partial class TextCells
{
    internal const string Scientific = "was shortened to scientific notation by the spreadsheet, which lost digits: "
        + "format the column as Text, and type it again";

    public static Result<string> Text(Cell cell, int maxLength) =>
        cell.Fault is not null ? Refusal.BadValue($"holds the error {cell.Fault}: mend its formula")
        : cell.IsBlank ? Refusal.BadValue("is empty")
        : IsScientific(cell.Text) ? Refusal.BadValue($"{Quote(cell)} {Scientific}")
        : cell.Number >= 1e15m
            ? Refusal.BadValue($"{Quote(cell)} is stored as a number, which keeps 15 digits: format it as Text, and type it again")
        : cell.Text.Contains('\0') ? Refusal.BadValue("must not contain a null character")
        : cell.Text.Length > maxLength && cell.Text.EnumerateRunes().Count() > maxLength
            ? Refusal.BadValue($"must be at most {maxLength} characters")
        // A format such as 00000 is how a sheet shows the zeros that a number cannot keep.
        : cell is { Number: > 0, Format: { Length: <= 30 } format } && format.All(c => c == '0') ? cell.Text.PadLeft(format.Length, '0')
        : cell.Text;

    /// <summary>A lost leading zero is put back, since no other number reads the same.</summary>
    public static Result<PhoneNumber> Phone(Cell cell) =>
        !Text(cell, 60).IsOk(out var text, out var refusal) ? refusal
        : PhoneNumber.Parse(Undressed(text)).IsOk(out var phone, out refusal) ? phone
        : Refusal.BadValue($"{Quote(cell)} {refusal.Message}");

    /// <summary>The digits of a number that a spreadsheet has shown as <c>70,000,014</c> or <c>70000014.0</c>.</summary>
    public static string Undressed(string number) => NumberDress().Replace(number, "");

    internal static bool IsScientific(string text) => text.Length < 30 && ScientificForm().IsMatch(text);

    internal static string Quote(Cell cell) => $"\"{cell.Text.AtMost(40)}\"";

    [GeneratedRegex(@"\A[0-9]([.,][0-9]+)?E\+[0-9]{1,2}\z", RegexOptions.IgnoreCase)]
    private static partial Regex ScientificForm();

    /// <summary>What a number's format adds: thousands separators, and decimals that are zero.</summary>
    [GeneratedRegex(@"[.,]0{1,2}\z|[.,](?=[0-9]{3})")]
    private static partial Regex NumberDress();
}
