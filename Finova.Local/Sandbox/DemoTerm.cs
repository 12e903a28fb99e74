using Finova.Core.Foundation;
using Finova.Core.Merchants;
using Finova.Core.Operations;
using Finova.Local.Commands;

namespace Finova.Local.Sandbox;

/// <summary>
/// Five weeks of a made-up school, played in test mode through the API. It begins with the business clock set back, and ends with it at
/// the present. For staff it leaves a live payment that nobody can place, and a request that waits for a second person.
/// </summary>
internal sealed class DemoTerm(ClockLead lead, Clock clock, ApprovalActions approvals, EntityActions entities, Entropy entropy)
{
    public const string Entity = "MLIMANI";
    private const int Days = 35, FirstDueDay = 14, SecondDueDay = 56, MaxPolls = 600;

    private readonly Random _dice = new(2026);
    private readonly List<Family> _families = [];
    private Deployment _finova = null!;
    private string _key = "";
    private CancellationToken _stopping;

    /// <summary>For a fresh folder only, before anything is stored in it.</summary>
    public void SetClockBack() => lead.Add(-TimeSpan.FromDays(Days));

    /// <summary>Also for a start after one that was stopped half way.</summary>
    public void CatchUp()
    {
        if (lead.Read() < TimeSpan.Zero) lead.Add(-lead.Read());
    }

    public async Task PlayAsync(SandboxFile sandbox, CancellationToken stopping)
    {
        using var finova = new Deployment(sandbox.BaseUrl);
        (_finova, _key, _stopping) = (finova, sandbox.TestKey, stopping);
        await OpenSchoolAsync();
        foreach (var household in DemoFamilies.All) _families.Add(await EnrolAsync(household));

        for (var day = 1; day <= Days; day++)
        {
            await PostAsync("sandbox/clock/", new { AdvanceSeconds = 24 * 3600 });
            foreach (var family in _families.Where(family => family.Household.PaysOn.Contains(day))) await PayAsync(family);
            if (day == 9) await GiveBursaryAsync(_families[^1]);
            if (day % 7 == 3 && day > 7) await SettleAsync();
        }

        await LeaveWorkForStaffAsync(sandbox);
    }

    private Task<Answer> OpenSchoolAsync() => PostAsync("v1/apps/DEMO/entities/", new
    {
        EntityId = Entity,
        Name = "Mlimani Primary School",
        SettlementMethod = "bank",
        BankName = "CRDB",
        BankAccountNumber = "0150000000001",
        BankAccountName = "Mlimani Primary School",
        PayoutSchedule = "manual",
        ReservePercent = "5",
        ReserveDays = 30,
    });

    /// <summary>One standing number for the family, and two instalments for each child.</summary>
    private async Task<Family> EnrolAsync(Household household)
    {
        var (parent, phone, pupils, _) = household;
        var customer = (await PostAsync("v1/customers/", new { Name = parent, Phone = phone })).Text("customer", "id");
        var payer = await PostAsync("v1/payer-accounts/", new { AppId = "DEMO", EntityId = Entity, CustomerId = customer });
        var bills = await Task.WhenAll(pupils.SelectMany(pupil => new[] { (1, FirstDueDay), (2, SecondDueDay) }.Select(instalment =>
            PostAsync("v1/till-aliases/", new
            {
                AppId = "DEMO",
                EntityId = Entity,
                CustomerId = customer,
                pupil.Name,
                Phone = phone,
                Memo = $"Term fees, instalment {instalment.Item1}",
                MerchantAmount = 150_000 + (pupil.Standard * 20_000),
                Currency = "TZS",
                DueOn = EastAfrica.DayOf(clock.Now).AddDays(instalment.Item2),
                Metadata = new { Class = $"Standard {pupil.Standard}" },
            }))));
        var (id, number) = (payer.Text("payer_account", "id")!, payer.Text("payer_account", "alias")!);
        return new(household, id, number, bills[0].Text("till_alias", "alias")!);
    }

    /// <summary>Parents pay round sums.</summary>
    private async Task PayAsync(Family family)
    {
        var amount = _dice.Next(2, 5) * 50_000 * family.Household.Pupils.Length;
        await PostAsync("v1/test/payments/", new { Alias = family.StandingNumber, Amount = amount, family.Household.Phone });
        await AwaitAsync($"v1/payer-accounts/{family.PayerAccount}/", now =>
            now.Text("payer_account", "credit") == "0.00" || now.Text("payer_account", "amount_due") == "0.00");
    }

    private Task<Answer> GiveBursaryAsync(Family family) => SendAsync(
        HttpMethod.Patch, $"v1/till-aliases/{family.FirstBill}/", _key, new { MerchantAmount = 100_000, Reason = "Bursary" });

    private async Task SettleAsync()
    {
        var id = (await PostAsync("v1/settlements/", new { EntityId = Entity })).Text("settlement", "id");
        await AwaitAsync($"v1/settlements/{id}/", now => now.Text("settlement", "status") == "paid");
    }

    /// <summary>What goes on in the background must end before the clock moves, or it would be dated on a later day.</summary>
    private async Task AwaitAsync(string path, Func<Answer, bool> hasEnded)
    {
        for (var polls = 0; polls < MaxPolls; polls++)
        {
            if (hasEnded(await SendAsync(HttpMethod.Get, path, _key, null))) return;
            await clock.DelayAsync(TimeSpan.FromMilliseconds(100), _stopping);
        }

        throw new StartupException($"The demo waited in vain for /{path}: delete the data folder, and start again.");
    }

    private async Task LeaveWorkForStaffAsync(SandboxFile sandbox)
    {
        await SendAsync(HttpMethod.Post, "webhooks/tips/", sandbox.TipsLiveToken, new
        {
            Transid = "DEMO-STRAY-1",
            Utilityref = "99999990",
            Amount = "150000",
            Msisdn = _families[0].Household.Phone,
            Operator = "MPESA-TZ",
        });

        // Staff have pages and no API, so this goes straight to what their form calls.
        var realm = new Realm(KeyText.Parse(sandbox.TestKey).Value.Account, Mode.Live);
        var school = (await entities.FindAsync(realm, new MerchantId(Entity))).Value;
        var (action, asking) = (new ApproveEntity(realm.Account, school.Id, school.FactsRevision), Operation.Once(entropy));
        asking.By = new Author(sandbox.Staff.Email, IsStaff: true);
        _ = (await approvals.AskAsync(action, StaffRole.Compliance, (await approvals.PlanAsync(action)).Value.Fingerprint, asking)).Value;
    }

    private Task<Answer> PostAsync(string path, object body) => SendAsync(HttpMethod.Post, path, _key, body);

    private async Task<Answer> SendAsync(HttpMethod method, string path, string? key, object? body)
    {
        var answer = await _finova.SendAsync(method, path, key, body, _stopping);
        return answer.Status < 300 ? answer : throw new StartupException($"The demo stopped, because /{path} answered {answer}");
    }

    private sealed record Family(Household Household, string PayerAccount, string StandingNumber, string FirstBill);
}
