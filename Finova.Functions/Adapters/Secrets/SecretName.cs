using System.Text.RegularExpressions;

namespace Finova.Functions.Adapters;

/// <summary>Both vaults refuse the same names, so one that Key Vault would refuse, or fold to lower case, shows up locally.</summary>
internal static partial class SecretName
{
    public static void Check(string name)
    {
        if (!Pattern().IsMatch(name))
            throw new ArgumentException("A secret's name is 1 to 127 of a-z, 0-9 and '-', starting with a letter.", nameof(name));
    }

    [GeneratedRegex(@"\A[a-z][a-z0-9-]{0,126}\z")]
    private static partial Regex Pattern();
}
