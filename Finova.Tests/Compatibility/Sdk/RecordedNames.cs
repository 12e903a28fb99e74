using Finova.Tests.Support;

namespace Finova.Tests.Compatibility;

/// <summary>An SDK's public names as they have been released. A line may be added to its list, and never changed or removed.</summary>
internal static class RecordedNames
{
    public static void Check(string file, IEnumerable<string> names)
    {
        var path = Repository.PathOf($"Finova.Tests/Compatibility/Sdk/{file}");
        var (recorded, present) = (File.ReadAllLines(path), names.ToHashSet());
        Assert.True(recorded.All(present.Contains),
            $"Programs may use these, which are gone:\n{string.Join('\n', recorded.Except(present))}");

        if (Environment.GetEnvironmentVariable("FINOVA_RECORD_NAMES") is not null)
            File.WriteAllLines(path, recorded = [.. present.Order(StringComparer.Ordinal)]);
        Assert.True(present.SetEquals(recorded),
            $"Record these with FINOVA_RECORD_NAMES=1:\n{string.Join('\n', present.Except(recorded))}");
    }
}
