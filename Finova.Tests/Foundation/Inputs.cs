using System.Text;
using CsCheck;
using Finova.Core.Foundation;

namespace Finova.Tests.Foundation;

/// <summary>Awkward input for any parser: noise, and valid samples with a few slips in them.</summary>
internal static class Inputs
{
    // An array, since an attribute's arguments cannot hold half of a surrogate pair.
    private static readonly string[] Pieces =
    [
        "", " ", "\0", "\n", "\t", "\u00A0", "\u200B", "\u202E", "\uFEFF", "\uFFFF", "\uD800", "\uDC00", "🎓", "İ", "ß", "٥", "５", "²", "−",
        "0", "1", "9", "000", ".", ",", "-", "+", "_", "=", "/", "\\", "#", "?", "&", "%", ":", "~", "@", "\"", "{", "}", "[", "]",
        "e", "A",
        "%00", "%ff", "%ud800", "\\ud800", "\\u0000", "xn--", "null", "true", "1e400", "1e-400", "2147483648", "9223372036854775808",
        "79228162514264337593543950336", new('9', 400), new('a', 300),
    ];

    private static readonly Gen<string> Piece = Gen.Frequency(
        (6, Among(Pieces)), (3, Gen.Char[' ', '~'].Select(c => $"{c}")), (1, Gen.Char['\0', '\uFFFF'].Select(c => $"{c}")));

    public static Gen<T> Among<T>(params T[] choices) => Gen.Int[0, choices.Length - 1].Select(index => choices[index]);

    public static Gen<string> Text(params string[] samples) => Gen.Frequency(
        (1, Piece.Array[0, 8].Select(pieces => string.Concat(pieces))),
        (4, Gen.Select(Among(samples), Gen.Select(Gen.Int[0, 9999], Gen.Int[0, 2], Piece).Array[0, 3], Edit)));

    /// <summary>Also broken UTF-8, other encodings, and bodies that are cut short.</summary>
    public static Gen<byte[]> Bytes(params string[] samples) =>
        Gen.Select(Text(samples), Gen.Int[0, 9], Gen.Int[0, 9999], Gen.Byte.Array[1, 4], (text, kind, place, noise) =>
        {
            var bytes = Encoding.UTF8.GetBytes(text);
            var at = place % (bytes.Length + 1);
            return kind switch
            {
                0 => [.. bytes[..at], .. noise, .. bytes[at..]],
                1 => bytes[..at],
                2 => [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(text), .. noise[1..]],
                _ => bytes,
            };
        });

    /// <summary>Tries the same cases on every run. CsCheck's own seed fixes only the first case of a sample.</summary>
    public static void ForAll<T>(this Gen<T> inputs, Action<T> check, int cases = 3000)
    {
        var random = new PCG(1, 2027);
        for (var n = 0; n < cases; n++)
        {
            var input = inputs.Generate(random, null, out _);
            if (Record.Exception(() => check(input)) is { } failure)
                Assert.Fail($"Case {n}, {Show(input)}: {failure}");
        }
    }

    /// <summary>Asserts a value or a named refusal for each input, and that the inputs reach both.</summary>
    public static void AreReadOrRefused<TInput, T>(this Gen<TInput> inputs, Func<TInput, Result<T>> parse, Action<TInput, T> check)
    {
        var outcomes = new HashSet<bool>();
        inputs.ForAll(input =>
        {
            var isRead = parse(input).IsOk(out var value, out var refusal);
            outcomes.Add(isRead);
            if (isRead)
                check(input, value);
            else
                AssertNamed(refusal);
        });
        Assert.Equal([false, true], outcomes.Order());
    }

    public static void AssertNamed(Refusal refusal)
    {
        Assert.Matches("^[a-z][a-z_]+$", refusal.Code);
        Assert.NotEmpty(refusal.Message);
        // A refusal may quote its input, and must still be fit to send.
        Assert.Contains(refusal.Code, Wire.Json(refusal));
    }

    private static string Edit(string sample, (int Place, int Cut, string Piece)[] edits) => edits.Aggregate(sample, (text, edit) =>
    {
        var at = edit.Place % (text.Length + 1);
        return text[..at] + edit.Piece + text[Math.Min(at + edit.Cut, text.Length)..];
    });

    private static string Show(object input) =>
        string.Concat((input is byte[] bytes ? Encoding.Latin1.GetString(bytes) : $"{input}")
            .Select(c => c is >= ' ' and <= '~' ? $"{c}" : $"<{(int)c:X2}>"));
}
