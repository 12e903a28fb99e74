using Finova.Tests.Support;
using static Finova.Tests.Support.NpmPackages;

namespace Finova.Tests.Compatibility;

[Trait("Suite", "Tools")]
public sealed class TypeScriptClientTests : MerchantTest
{
    private static readonly string[] Packages = ["openapi-typescript@7.13.0", "openapi-fetch@0.17.0", "typescript@5.9.3"];

    [Fact]
    public async Task A_client_generated_from_the_document_compiles_and_issues_a_Lipa_Number()
    {
        var tools = await NpmPackages.InstallAsync(Packages);
        // Beneath the tools, so that imports find their node_modules.
        var work = Directory.CreateDirectory(Path.Combine(tools, $"client-{Guid.NewGuid():N}")).FullName;
        try
        {
            var (document, program) = (Path.Combine(work, "openapi.json"), Path.Combine(work, "issue.mts"));
            await File.WriteAllBytesAsync(document, (await Api.Get("/openapi.json")).Bytes);
            File.Copy(Repository.PathOf("Finova.Tests/Compatibility/Reference/issue.mts"), program);

            await RunAsync("node", $"{tools}/node_modules/openapi-typescript/bin/cli.js", document, "-o", $"{work}/finova.mts");
            await RunAsync(
                "node", $"{tools}/node_modules/typescript/bin/tsc", "--strict", "--skipLibCheck", "--module", "nodenext",
                "--target", "es2022", "--typeRoots", work, program);
            var issued = JsonData.Parse(await RunAsync("node", $"{work}/issue.mjs", School.Runner.BaseUrl.ToString(), Api.Key));

            Assert.Equal("502500.00", issued["total"]);
            await School.Bill(issued["alias"]).Has(new { memo = "INV-TS-1", status = "unpaid" });
        }
        finally
        {
            Directory.Delete(work, recursive: true);
        }
    }
}
