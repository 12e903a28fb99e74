using System.Text.RegularExpressions;
using Finova.Core.Foundation;
using Finova.Core.Merchants;
using Finova.Functions.Adapters;
using Finova.Tests.Support;

namespace Finova.Tests.Pages;

/// <summary>A user with an email and a phone that no other test has.</summary>
public sealed class Person(RunningApp runner)
{
    public const string Password = "mango season 2026", NewPassword = "long rains in April";
    private static int _count;

    public RunningApp Runner => runner;

    public string Email { get; } = $"user-{Guid.NewGuid():N}@school.test";

    public string Phone { get; } = $"+255754{Interlocked.Increment(ref _count):D6}";

    public string Id => User.IdOf(new Email(Email));

    public static Task<Person> CreateAsync(Merchant school, Role role = Role.Owner, bool isNew = false, string[] entities = null) =>
        CreateAsync(school.Runner, school.Account(), role, isNew, entities);

    /// <param name="isNew">Leaves the password temporary, and no phone enrolled.</param>
    public static async Task<Person> CreateAsync(
        RunningApp runner, AccountId account, Role role, bool isNew = false, string[] entities = null, StaffRole[] staffRoles = null)
    {
        var (person, writer) = (new Person(runner), runner.Storage.Get<Writer>());
        var users = new UserActions(runner.Storage.Get<IStore>(), writer, runner.Storage.Get<Lists>(), new PasswordHashes());
        var request = new NewUser
        {
            Email = new(person.Email),
            Role = role,
            Password = Password,
            EntityIds = entities?.Select(id => new MerchantId(id)).ToArray(),
            StaffRoles = staffRoles ?? Enum.GetValues<StaffRole>(),
        };
        Assert.Null((await users.AddAsync(account, request, Operation.Once(new Entropy()))).Refusal);
        if (isNew) return person;
        await writer.ChangeAsync(User.PartitionOf(person.Id), async transaction => transaction.Put(User.RowKey,
            await transaction.ReadAsync<User>(User.RowKey) with { HasTemporaryPassword = false, Phone = new PhoneNumber(person.Phone) }));
        return person;
    }

    public static string CodeIn(string message) => Assert.Single(Regex.Matches(message, @"\b\d{6}\b")).Value;

    /// <summary>Newest first.</summary>
    public async Task<string[]> Messages() =>
        [.. (await runner.Api.Get("/sandbox/messages/").Is(200)).Items().Where(sms => sms["to"] == Phone).Select(sms => sms["text"])];

    public async Task<string> Code() => CodeIn((await Messages())[0]);

    /// <summary>Gives the password in a new browser.</summary>
    public Task<Shown> Start(string password = Password, Uri at = null) =>
        new Browser(at ?? runner.BaseUrl).Submit("/login", "/login", new { email = Email, password });

    public async Task<Browser> SignIn(string password = Password)
    {
        var asked = await Start(password).IsAt("/login/code");
        asked.Browser.Person = this;
        return (await asked.Submit("/login/code", new { code = await Code() }).Says("")).Browser;
    }
}

internal static class People
{
    public static AccountId Account(this Merchant school) => KeyText.Parse(school.Test.Key).Value.Account;

    public static async Task<Browser> SignIn(this Merchant school, Role role = Role.Owner) =>
        await (await Person.CreateAsync(school, role)).SignIn();

    /// <param name="roles">By default, all.</param>
    public static async Task<Browser> SignInStaff(this RunningApp runner, params StaffRole[] roles) =>
        await (await Person.CreateAsync(runner, AccountId.Platform, Role.Staff, staffRoles: roles is [] ? null : roles)).SignIn();

    public static string Asked(this Shown waiting) => waiting.Says("It waits for a colleague").Path.Split("asked=")[1];

    /// <summary>Has a colleague approve what a form has just asked for.</summary>
    public static async Task<Shown> Approved(this Task<Shown> asking)
    {
        var waiting = await asking;
        var second = waiting.Browser.Colleague ??= await waiting.Browser.Person.Runner.SignInStaff();
        return await second.Approve(waiting.Asked()).Says("1 request approved and done.");
    }

    public static async Task<Shown> Approve(this Browser staff, params string[] ids) =>
        await staff.Follow("/staff/approvals/approve", (await staff.Open("/profile")).Borrow(new { ids }));
}
