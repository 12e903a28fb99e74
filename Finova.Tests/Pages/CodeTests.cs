using Finova.Tests.Support;

namespace Finova.Tests.Pages;

/// <summary>Codes as the deployed app sends them, through Beem.</summary>
public sealed class CodeTests : WiringTest, IClassFixture<DeployedSite>
{
    private readonly DeployedSite _site;

    public CodeTests(DeployedSite site)
    {
        (_site, site.Lead) = (site, TimeSpan.Zero);
        site.BeemAnswers(200, DeployedSite.Accepted);
        site.ChooseCode(4719);
    }

    [Fact]
    public async Task A_code_with_leading_zeros_goes_to_Beem_as_six_digits_and_works()
    {
        var person = await Person.CreateAsync(School);

        var page = await person.Start(at: _site.Url);

        var sent = _site.Beem.Requests[^1];
        Assert.Equal(("POST", "/v1/send", "application/json"), (sent.Method, sent.Path, sent.Headers["Content-Type"]));
        Assert.Equal("Basic YmVlbS1rZXk6YmVlbS1zZWNyZXQ=", sent.Headers["Authorization"]);
        sent.Json.Has(new
        {
            source_addr = "FINOVA",
            encoding = 0,
            message = "Your Finova code is 004719. It lasts five minutes. Never share it.",
            recipients = new[] { new { recipient_id = 1, dest_addr = person.Phone[1..] } },
        });
        await Enter(page, "4719").Says("is not right", 400);
        await Enter(page, "004719").IsAt("/dashboard/");
    }

    [Fact]
    public async Task A_slow_first_code_still_works_after_asking_again()
    {
        var page = await Start();
        _site.ChooseCode(222222);

        page = await page.Submit("/resend").Says("We sent another code");

        Assert.Equal("222222", _site.LastCode);
        await Enter(page, "004 719").IsAt("/dashboard/");
    }

    [Fact]
    public async Task A_code_works_once_and_only_for_its_own_sign_in()
    {
        var person = await Person.CreateAsync(School);
        var first = await person.Start(at: _site.Url);
        _site.ChooseCode(222222);
        var second = await person.Start(at: _site.Url);

        await Enter(second, "004719").Says("is not right", 400);
        await Enter(first, "004719").IsAt("/dashboard/");

        await Enter(await person.Start(at: _site.Url), "004719").Says("is not right", 400);
    }

    [Theory, InlineData(4, 200), InlineData(5, 400)]
    public async Task A_code_allows_five_tries_and_asking_again_adds_none(int wrong, int status)
    {
        var page = await Enter(await Start(), "111111").Submit("/resend");

        for (var tries = 1; tries < wrong; tries++) await Enter(page, "111111").Says("is not right", 400);

        await Enter(page, "004719").Says(status == 200 ? "Overview" : "tried too often", status);
    }

    [Theory, InlineData(270, 200), InlineData(301, 400)]
    public async Task A_code_lasts_five_minutes(int seconds, int status)
    {
        var page = await Start();

        _site.Lead = TimeSpan.FromSeconds(seconds);

        await Enter(page, "004719").Says(status == 200 ? "Overview" : "has expired", status);
    }

    [Fact]
    public async Task Ten_wrong_codes_lock_the_user_for_fifteen_minutes_however_often_they_start_again()
    {
        var person = await Person.CreateAsync(School);
        foreach (var page in new[] { await person.Start(at: _site.Url), await person.Start(at: _site.Url) })
        {
            for (var tries = 0; tries < 5; tries++) await Enter(page, "111111").Says("is not right", 400);
        }

        await Enter(await person.Start(at: _site.Url), "004719").Says("Too many wrong codes", 429);

        _site.Lead = TimeSpan.FromMinutes(15);
        await Enter(await person.Start(at: _site.Url), "004719").IsAt("/dashboard/");
    }

    [Theory]
    [InlineData(503, "<html>Down</html>")]
    [InlineData(401, """{"code":120,"message":"Invalid Authentication Parameters"}""")]
    [InlineData(200, """{"successful":false,"code":102,"message":"Insufficient balance"}""")]
    [InlineData(200, """{"successful":true,"request_id":"67","code":100,"valid":0,"invalid":1}""")]
    [InlineData(0, "a dropped connection")]
    public async Task When_Beem_does_not_take_the_code_the_page_says_so_and_nobody_gets_in(int status, string body)
    {
        _site.BeemAnswers(status, body);
        if (status == 0) _site.Beem.Script = (_, http) => Task.Run(http.Abort);

        var browser = (await Start().Says("We could not send your code. The SMS provider", 400)).Browser;

        var page = await Enter(await browser.Open("/dashboard/").IsAt("/login/code"), "").Says("is not right", 400);
        _site.BeemAnswers(200, DeployedSite.Accepted.Replace("67", "\"67\""));
        await Enter(await page.Submit("/resend").Says("We sent another code"), "004719").IsAt("/dashboard/");
    }

    [Theory, InlineData(true), InlineData(false)]
    public async Task Every_cookie_is_HttpOnly_and_SameSite_and_Secure_outside_the_runner(bool isDeployed)
    {
        var person = await Person.CreateAsync(School);
        var page = await person.Start(at: isDeployed ? _site.Url : null).Submit("/resend");
        page = await Enter(page, isDeployed ? "004719" : await person.Code()).Submit("/mode", new { mode = "live" });

        var cookies = page.Browser.CookiesSet.Select(line => line.Split("; ")).ToList();
        Assert.Equal(["finova_antiforgery", "finova_flash", "finova_known", "finova_mode", "finova_session"],
            cookies.Select(parts => string.Join('_', parts[0].Split('=')[0].Split('_')[..2])).Distinct().Order());
        Assert.All(cookies, parts =>
            Assert.Equal((true, true, isDeployed), (parts.Contains("httponly"), parts.Contains("samesite=lax"), parts.Contains("secure"))));
        Assert.Equal(isDeployed ? "max-age=31536000" : null, page.Header("Strict-Transport-Security"));
    }

    private static Task<Shown> Enter(Shown page, string code) => page.Submit("/login/code", new { code });

    private async Task<Shown> Start() => await (await Person.CreateAsync(School)).Start(at: _site.Url);
}
