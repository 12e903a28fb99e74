using System.Text.RegularExpressions;
using Finova.Core.Merchants;
using Finova.Tests.Support;

namespace Finova.Tests.Pages;

public sealed class SignInTests : WiringTest
{
    private const string New = Person.NewPassword;

    [Fact]
    public async Task A_first_sign_in_takes_a_new_password_a_phone_and_a_code_and_no_URL_skips_a_step()
    {
        var person = await Person.CreateAsync(School, isNew: true);
        var browser = new Browser(School.Runner.BaseUrl);

        var page = await browser.Submit(
            "/login", "/login", new { email = $" {person.Email.ToUpperInvariant()} ", password = Person.Password });
        await StaysAt("/login/password", "/login/phone", "/login/code", "/profile", "/dashboard/", "/staff/");
        await page.Submit("/login/password", new { password = "short", confirm = "short" }).Says("at least 10 characters", 400);
        await page.Submit("/login/password", new { password = New, confirm = "another one" }).Says("must be the same", 400);
        await page.Submit("/login/password", new { password = Person.Password, confirm = Person.Password }).Says("must differ", 400);
        page = await page.Submit("/login/password", new { password = New, confirm = New });
        await StaysAt("/login/phone", "/login/password", "/login/code", "/profile", "/dashboard/");
        await page.Submit("/login/phone", new { phone = "+254712000001" }).Says("Tanzanian mobile number", 400);
        page = await page.Submit("/login/phone", new { phone = $"0754 {person.Phone[7..10]} {person.Phone[10..]}" });
        await StaysAt("/login/code", "/login/password", "/profile", "/dashboard/");
        await page.Submit("/login/code", new { code = (await person.Code()).Insert(3, " ") }).IsAt("/dashboard/");

        await person.Start().Says("do not match", 401);
        await person.Start(New).IsAt("/login/code");
        Assert.Equal(2, (await person.Messages()).Length);
        await Eventually.Passes(() => Assert.Contains($"SMS to {person.Phone}: Your Finova code is", School.Process.Output));

        async Task StaysAt(string step, params string[] skips)
        {
            foreach (var path in skips) await browser.Open(path).IsAt(step);
        }
    }

    [Fact]
    public async Task The_password_alone_cannot_send_the_code_to_another_phone()
    {
        var (person, other) = (await Person.CreateAsync(School), new Person(School.Runner));
        var page = await person.Start();

        Assert.Equal(401, (await page.Browser.Send("/login/phone", page.Borrow(new { phone = other.Phone }))).Status);

        Assert.Empty(await other.Messages());
    }

    [Fact]
    public async Task A_double_click_on_the_password_sends_one_code_and_it_works()
    {
        var person = await Person.CreateAsync(School);

        var page = await new Browser(School.Runner.BaseUrl).Open("/login")
            .DoubleClick("/login", new { email = person.Email, password = Person.Password });

        await page.DoubleClick("/login/code", new { code = Person.CodeIn(Assert.Single(await person.Messages())) }).IsAt("/dashboard/");
    }

    [Fact]
    public async Task Sending_the_password_form_again_after_a_sign_in_still_takes_a_code()
    {
        var person = await Person.CreateAsync(School);
        var (form, typed) =
            (await new Browser(School.Runner.BaseUrl).Open("/login"), new { email = person.Email, password = Person.Password });
        var page = await form.Submit("/login", typed);
        await page.Submit("/login/code", new { code = await person.Code() }).IsAt("/dashboard/");
        form.Browser.Cookies.TryRemove("finova_session", out _);

        await form.Submit("/login", typed).IsAt("/login/code");
    }

    [Fact]
    public async Task Signing_out_ends_every_sign_in_even_for_a_kept_cookie()
    {
        var person = await Person.CreateAsync(School);
        var (first, second) = (await person.SignIn(), await person.SignIn());
        var kept = first.Copy();

        await first.Submit("/profile", "/logout").IsAt("/login");

        await kept.Open("/dashboard/").IsAt("/login");
        await second.Open("/dashboard/").IsAt("/login");
    }

    [Fact]
    public async Task A_new_password_needs_the_old_one_and_ends_the_other_sign_ins()
    {
        var person = await Person.CreateAsync(School);
        var (first, second) = (await person.SignIn(), await person.SignIn());

        await first.Submit("/profile", "/profile", new { current = "a wrong guess", password = New, confirm = New })
            .Says("is not your password", 400);
        await second.Open("/dashboard/").IsAt("/dashboard/");
        await first.Submit("/profile", "/profile", new { current = Person.Password, password = New, confirm = New })
            .Says("Your password is changed");

        await second.Open("/dashboard/").IsAt("/login");
        await person.Start().Says("do not match", 401);
    }

    [Fact]
    public async Task A_staff_reset_ends_the_sign_ins_lifts_a_lockout_and_can_forget_the_phone()
    {
        var person = await Person.CreateAsync(School);
        var (browser, staff) = (await person.SignIn(), await School.Runner.SignInStaff());
        for (var tries = 0; tries < 5; tries++) await person.Start("a wrong guess");
        await person.Start().Says("Too many wrong passwords", 429);

        var done = await staff.Await($"/staff/accounts/{School.Account()}", person.Email)
            .Submit($"{person.Id}/reset", new { password = "temporary again", forget_phone = "true" }).Approved();

        Assert.DoesNotContain("temporary again", done.Html.DocumentElement.OuterHtml);
        await browser.Open("/dashboard/").IsAt("/login");
        await person.Start("temporary again").Submit("/login/password", new { password = New, confirm = New }).IsAt("/login/phone");
    }

    [Fact]
    public async Task A_new_role_or_a_removal_ends_a_members_sign_ins()
    {
        var member = await Person.CreateAsync(School, Role.Developer);
        var (owner, browser) = (await School.SignIn(), await member.SignIn());

        var team = await owner.Await("/dashboard/team", member.Email).Submit($"{member.Id}/role", new { role = "viewer" });
        await browser.Open("/dashboard/").IsAt("/login");
        browser = await member.SignIn();
        await browser.Open("/dashboard/new-entity").Says("Not allowed", 403);
        team = await team.Submit($"{member.Id}/remove");

        await browser.Open("/dashboard/").IsAt("/login");
        await member.Start().Says("do not match", 401);
        await team.Submit("/team", new { email = member.Email, password = New });
        Assert.Single((await owner.Await("/dashboard/team", member.Email)).Rows, row => row.Contains(member.Email));
    }

    [Fact]
    public async Task A_cookie_that_names_another_sign_in_is_no_sign_in()
    {
        var person = await Person.CreateAsync(School);
        var (signedIn, halfway) = (await person.SignIn(), (await person.Start()).Browser);
        var (theirs, mine) = (signedIn.Cookies["finova_session"].Split('.'), halfway.Cookies["finova_session"].Split('.'));

        halfway.Cookies["finova_session"] = $"{mine[0]}.{theirs[1]}.{mine[2]}";

        await halfway.Open("/dashboard/").IsAt("/login");
    }

    [Theory, InlineData("merchant", "+255712000001", "/dashboard/"), InlineData("staff", "+255712000002", "/staff/")]
    public async Task The_users_in_the_sandbox_file_sign_in_with_only_a_code(string name, string phone, string home)
    {
        var login = School.Runner.Sandbox.At(name);

        var page = await new Browser(School.Runner.BaseUrl)
            .Submit("/login", "/login", new { email = login["email"], password = login["password"] });

        var sent = (await Api.Get("/sandbox/messages/").Is(200)).Items().First(sms => sms["to"] == phone);
        await page.Submit("/login/code", new { code = Person.CodeIn(sent["text"]) }).IsAt(home);
    }

    [Fact]
    public async Task Staff_add_prints_a_temporary_password_that_leads_to_the_console()
    {
        var person = new Person(School.Runner);
        string[] command = ["staff", "add", person.Email.ToUpperInvariant(), "--storage", School.Process.ConnectionString];

        var printed = (await Terminal.RunAsync(command)).Exits(0);

        var page = await person.Start(Regex.Match(printed, @"temporary password (\S+)").Groups[1].Value)
            .Submit("/login/password", new { password = New, confirm = New }).Submit("/login/phone", new { phone = person.Phone });
        await page.Submit("/login/code", new { code = await person.Code() }).IsAt("/staff/");
        await page.Browser.Await("/staff/accounts/platform", person.Email);
        Assert.Contains("already has a sign-in", (await Terminal.RunAsync(command)).Exits(1));
    }
}
