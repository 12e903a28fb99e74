using System.Text.RegularExpressions;
using Finova.Tests.Support;

namespace Finova.Tests.Foundation;

/// <summary>Each floor is a namespace, and none is imported globally. So a file can reach another floor only by naming it.</summary>
public sealed class FloorTests
{
    private static readonly string[] Floors = ["Foundation", "Merchants", "Ledger", "Products", "Operations"];

    /// <summary>Both are stored records, whose properties cannot move.</summary>
    private static readonly Dictionary<string, string> Excepted = new()
    {
        ["Foundation/Writing/Head.cs"] = "A book's balances are stored in its head row, so that one ETag guards them.",
        ["Ledger/Payouts/Payout.cs"] = "A recipient is stored in its payout's row, and so in the payout log.",
    };

    private static readonly Dictionary<string, string> Sources = Directory
        .GetFiles(Repository.PathOf("Finova.Core"), "*.cs", SearchOption.AllDirectories)
        .Select(path => (Name: Path.GetRelativePath(Repository.PathOf("Finova.Core"), path).Replace('\\', '/'), Path: path))
        .Where(file => file.Name.Split('/')[0] is not ("bin" or "obj"))
        .ToDictionary(file => file.Name, file => File.ReadAllText(file.Path));

    [Fact]
    public void No_floor_uses_one_above_it() =>
        Assert.Equal(Excepted.Keys.Order(), Sources.Where(file => ReachesUp(file.Key, file.Value)).Select(file => file.Key).Order());

    [Fact]
    public void Every_file_is_in_the_namespace_of_its_floor_and_nothing_is_imported_globally()
    {
        Assert.All(Sources, file => Assert.Contains(file.Key.Split('/')[0], Floors));
        Assert.All(Sources, file => Assert.Contains($"namespace Finova.Core.{file.Key.Split('/')[0]};", file.Value));
        Assert.All(Sources, file => Assert.DoesNotContain("global using", file.Value));
        Assert.DoesNotContain("<Using ", File.ReadAllText(Repository.PathOf("Finova.Core/Finova.Core.csproj")));
    }

    [Fact]
    public void The_two_exceptions_lead_no_other_file_upward()
    {
        Assert.Empty(Using(@"\.Book\b", "Foundation", "Merchants"));
        Assert.Equal(["Ledger/Payouts/Payout.cs"], Using(@"\bRecipient[?.]|\.Recipient\b", "Ledger"));
    }

    [Fact]
    public void A_bill_is_stored_in_one_place() => Assert.Equal(
        ["Ledger/Bills/BillTransactions.cs"], Using(@"(?i)transaction\.(Put|Add)\((bill\w*|closed|face)(\.Id)?\.RowKey", Floors));

    private static IEnumerable<string> Using(string pattern, params string[] floors) =>
        Sources.Where(file => floors.Contains(file.Key.Split('/')[0]) && Regex.IsMatch(file.Value, pattern)).Select(file => file.Key);

    /// <summary>By a using directive, or by a qualified name.</summary>
    private static bool ReachesUp(string file, string source) => Floors.SkipWhile(floor => floor != file.Split('/')[0]).Skip(1)
        .Any(above => Regex.IsMatch(source, $@"Core\.{above}\b|(?<![.\w]){above}\.[A-Z]"));
}
