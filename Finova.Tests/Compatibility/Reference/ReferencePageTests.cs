using System.Text.RegularExpressions;
using Finova.Tests.Support;

namespace Finova.Tests.Compatibility;

public sealed class ReferencePageTests
{
    [Theory]
    [InlineData("/docs/")]
    [InlineData("/docs")]
    public async Task The_reference_needs_no_key_and_the_app_serves_all_that_it_loads(string path)
    {
        var api = (await SharedRunner.GetAsync()).Api;

        var page = await api.Get(path);

        Assert.Equal((200, "text/html"), (page.Status, page.MediaType));
        Assert.Contains("<base href=\"/docs/\">", page.Text);
        Assert.Contains("openapi.json", page.Text);
        Assert.DoesNotMatch("https?:|\"//", page.Text);
        var scripts = Regex.Matches(page.Text, "src=\"([^\"]+)\"").Select(match => match.Groups[1].Value).ToList();
        Assert.NotEmpty(scripts);
        foreach (var script in scripts)
        {
            var reply = await api.Get($"/docs/{script}");
            Assert.Equal((200, "text/javascript"), (reply.Status, reply.MediaType));
        }
    }

    [Fact]
    public async Task The_reference_may_reach_only_its_own_origin_and_has_its_outside_services_off()
    {
        var api = (await SharedRunner.GetAsync()).Api;

        var page = await api.Get("/docs/");

        var nonce = Regex.Match(page.Text, "nonce=\"(\\w{32})\"").Groups[1].Value;
        Assert.Equal(
            $"default-src 'none'; script-src 'self' 'nonce-{nonce}'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
            + "connect-src 'self'; form-action 'none'; base-uri 'self'; frame-ancestors 'none'",
            page.Header("Content-Security-Policy"));
        Assert.DoesNotContain(nonce, (await api.Get("/docs/")).Text);
        Assert.Contains("\"withDefaultFonts\":false", page.Text);
        Assert.Contains("\"telemetry\":false", page.Text);
        Assert.Contains("\"agent\":{\"disabled\":true}", page.Text);
        Assert.DoesNotContain("proxyUrl", page.Text);
    }

    [Fact]
    public async Task There_is_no_other_page_under_the_reference() =>
        await (await SharedRunner.GetAsync()).Api.Get("/docs/nothing").Fails(404, "route_not_found");
}
