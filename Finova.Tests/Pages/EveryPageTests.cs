using System.Text.RegularExpressions;
using Finova.Core.Foundation;
using Finova.Core.Merchants;
using Finova.Functions.Web;
using Finova.Tests.Support;
using Microsoft.AspNetCore.Routing;

namespace Finova.Tests.Pages;

public sealed class EveryPageTests(DeployedSite site) : MerchantTest, IClassFixture<DeployedSite>
{
    private const string Policy = "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self' data:; form-action 'self'; "
        + "base-uri 'none'; frame-ancestors 'none'";

    private static readonly Dictionary<string, string> Homes = new()
    {
        ["out"] = "/login",
        ["password"] = "/login/password",
        ["phone"] = "/login/phone",
        ["code"] = "/login/code",
        ["viewer"] = "/dashboard/",
        ["developer"] = "/dashboard/",
        ["owner"] = "/dashboard/",
        ["staff"] = "/staff/",
    };

    [Fact]
    public async Task Every_route_lets_in_only_those_it_should_wants_the_antiforgery_token_and_shows_markup_as_text()
    {
        var browsers = await Visitors();
        var tour = await Tour.CreateAsync(School, browsers["owner"]);
        Assert.Empty(SiteRoutes().Except(tour.Stops.Select(stop => stop.Route)));
        Assert.Empty(tour.Stops.Select(stop => stop.Route).Except(SiteRoutes()));
        List<string> faults = [], withMarkup = [];

        foreach (var (stop, (who, browser)) in tour.Stops.SelectMany(stop => browsers.Select(one => (stop, one))))
        {
            var form = stop.IsForm ? new FormUrlEncodedContent([new("once", "1"), new("shown_mode", "test")]) : null;
            var shown = await browser.Send(tour.PathOf(stop), form);
            var outcome = shown.Status == 400 && shown.Text.Contains("This form had expired")
                ? "no token"
                : $"{shown.Status}{shown.Header("Location")}";
            if (outcome != Expected(stop, who)) faults.Add($"{stop.Route} as {who} should give {Expected(stop, who)}: {shown}");
            Assert.Equal(Policy, shown.Header("Content-Security-Policy"));
            if (shown.Header("Content-Type")?.StartsWith("text/html") != true) continue;
            if (shown.Html.QuerySelector("#injected, script:not([src^='/assets/']), style, [style]") is { } found)
                faults.Add($"{stop.Route} has {found.OuterHtml}");
            if (shown.Text.Contains(Tour.Markup)) withMarkup.Add(stop.Route);
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
        Assert.Contains("GET /dashboard/lipa-numbers/{id}", withMarkup);
        Assert.Contains("GET /dashboard/invoices/{id}", withMarkup);
        Assert.Contains("GET /staff/kyc/{account}/{id}", withMarkup);
    }

    [Fact]
    public async Task Every_page_and_form_works_for_its_own_account_and_finds_nothing_for_another()
    {
        await using var other = await Merchant.CreateAsync();
        var (owner, stranger) = (await School.SignIn(), await other.SignIn());
        var tour = await Tour.CreateAsync(School, owner);
        var stops = tour.Stops.Where(stop => stop.Route.Contains(" /dashboard/") && !stop.IsUnknownAddress).ToList();
        List<string> faults = [];

        foreach (var stop in stops.Where(stop => stop.Id is not null || !stop.IsForm))
        {
            var shown = await Use(stranger, stop);
            var leaks = shown.Text.Contains("ST-ANNES")
                || (shown.Text.Contains("alert(1)") && !shown.Text.Contains("Nothing in test mode matches"));
            if (shown.Status != (stop.Id is null ? 200 : 404) || (stop.Id is null && leaks))
                faults.Add($"{stop.Route} as a stranger: {shown}");
        }
        foreach (var stop in stops.Where(stop => stop.IsForm))
        {
            var shown = await Use(owner, stop);
            if (shown.Status != 200 || shown.Html.QuerySelector(".banner.good") is null) faults.Add($"{stop.Route} as the owner: {shown}");
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));

        async Task<Shown> Use(Browser browser, Stop stop) =>
            await browser.Follow(tour.PathOf(stop), stop.IsForm ? (await browser.Open("/profile")).Borrow(stop.Typed) : null);
    }

    private static string Expected(Stop stop, string who)
    {
        var (allowed, isSignedIn) = (stop.Allowed.Split(' '), !Homes[who].StartsWith("/login"));
        if (allowed.Contains(who) && stop.Route != "GET /") return stop.IsForm ? "no token" : stop.IsUnknownAddress ? "404" : "200";
        return isSignedIn && stop.Route != "GET /" && !stop.Route.Contains(" /login/") ? "403" : $"303{Homes[who]}";
    }

    /// <summary>All that has an access rule, and all that lies where there should be one.</summary>
    private IEnumerable<string> SiteRoutes() => site.Routes
        .Where(route =>
            route.Metadata.GetMetadata<Access>() is not null || Regex.IsMatch(route.RoutePattern.RawText, "^/(dashboard|staff|login)"))
        .Select(route =>
            $"{route.Metadata.GetMetadata<HttpMethodMetadata>().HttpMethods.Single()} {Regex.Replace(route.RoutePattern.RawText, ":[^}]+", "")}");

    private async Task<Dictionary<string, Browser>> Visitors()
    {
        var enrolling = await (await Person.CreateAsync(School, isNew: true)).Start()
            .Submit("/login/password", new { password = Person.NewPassword, confirm = Person.NewPassword });
        return new()
        {
            ["out"] = new(School.Runner.BaseUrl),
            ["password"] = (await (await Person.CreateAsync(School.Runner, AccountId.Platform, Role.Staff, isNew: true)).Start()).Browser,
            ["phone"] = enrolling.Browser,
            ["code"] = (await (await Person.CreateAsync(School)).Start()).Browser,
            ["viewer"] = await School.SignIn(Role.Viewer),
            ["developer"] = await School.SignIn(Role.Developer),
            ["owner"] = await School.SignIn(),
            ["staff"] = await School.Runner.SignInStaff(),
        };
    }
}
