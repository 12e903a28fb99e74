using Finova.Core.Foundation;
using Finova.Core.Products;
using Finova.Tests.Support;

namespace Finova.Tests.Products;

/// <summary>Made-up fee lists, laid out as schools keep them.</summary>
public static class FeeLists
{
    public static byte[] Sample(string name) => File.ReadAllBytes(Repository.PathOf($"Finova.Tests/Products/Imports/Lists/{name}"));

    public static List<ImportRow> Rows(this ImportFile file) => [.. file.Good.Select(line => line.Good)];

    /// <summary>Why nothing would be imported.</summary>
    public static Refusal Stop(this Result<ImportFile> read) => read.Refusal ?? read.Value.Question;
}
