using System.Xml.Linq;
using Finova.Tests.Support;

namespace Finova.Tests.Foundation;

public sealed class ReferenceTests
{
    [Theory]
    [InlineData("Finova.Core/Finova.Core.csproj")]
    [InlineData("Finova.Functions/Finova.Functions.csproj", "Finova.Core")]
    [InlineData("Finova.Local/Finova.Local.csproj", "Finova.Functions")]
    [InlineData("sdk/dotnet/Finova.Payments.csproj")]
    public void References_between_projects_point_one_way(string project, params string[] expected) => Assert.Equal(
        expected,
        XDocument.Load(Repository.PathOf(project)).Descendants("ProjectReference")
            .Select(reference => Path.GetFileNameWithoutExtension(reference.Attribute("Include").Value)));

    [Fact]
    public void Core_knows_neither_Azure_nor_ASP_NET_nor_HTTP() => Assert.DoesNotContain(
        typeof(Core.Foundation.Wire).Assembly.GetReferencedAssemblies().Select(assembly => assembly.Name),
        name => name.Contains("Azure") || name.Contains("AspNetCore") || name.Contains("DurableTask") || name == "System.Net.Http");
}
