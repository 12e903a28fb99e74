namespace Finova.Core.Foundation;

public static class Texts
{
    /// <summary>Cuts between characters, never inside a surrogate pair.</summary>
    public static string AtMost(this string text, int characters) => string.Concat(text.EnumerateRunes().Take(characters));
}
