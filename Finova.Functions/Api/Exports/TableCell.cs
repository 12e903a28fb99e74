using System.Globalization;
using Finova.Core.Foundation;

namespace Finova.Functions.Api;

/// <summary>One value of an exported row. At most one part is set, and none for an empty cell.</summary>
/// <param name="Text">Words, and also digits that name something: a phone, an account or a reference keeps every digit and zero.</param>
/// <param name="Number">With as many decimals as it should show.</param>
/// <param name="Time">In East Africa Time, to the second.</param>
internal readonly record struct TableCell(string? Text = null, decimal? Number = null, DateTime? Time = null, DateOnly? Day = null)
{
    public static implicit operator TableCell(string? text) => new(Text: text);

    public static implicit operator TableCell(long count) => new(Number: count);

    public static implicit operator TableCell(Money? money) => money is null ? default : Amount(money.Text);

    public static implicit operator TableCell(DateOnly? day) => new(Day: day);

    public static implicit operator TableCell(DateTimeOffset? instant) => instant?.ToOffset(EastAfrica.Offset).DateTime is { } local
        ? new(Time: local.AddTicks(-(local.Ticks % TimeSpan.TicksPerSecond)))
        : default(TableCell);

    /// <summary>Money as the API writes it.</summary>
    public static TableCell Amount(string? text) => text is null ? default : new(Number: decimal.Parse(text, CultureInfo.InvariantCulture));
}

/// <param name="Width">In characters. A workbook shows #### for an amount or a time that does not fit.</param>
internal sealed record TableColumn<T>(string Name, Func<T, TableCell> Read, int Width = 20);
