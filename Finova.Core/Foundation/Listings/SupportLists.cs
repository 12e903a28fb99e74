namespace Finova.Core.Foundation;

/// <summary>The lists that lead from anything which a caller may quote to a row in any account.</summary>
public static class SupportLists
{
    private const int Partitions = 8;

    /// <param name="term">Its case does not count.</param>
    public static ListName Of(string term)
    {
        var hash = Base32.Hash(term.Trim().ToLowerInvariant(), 16);
        return new($"support-{hash[0] % Partitions}", hash);
    }
}
