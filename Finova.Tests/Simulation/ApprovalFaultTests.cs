using System.ComponentModel.DataAnnotations;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Operations;

namespace Finova.Tests.Simulation;

public sealed class ApprovalFaultTests
{
    internal static readonly Author First = new("first@finova.test", IsStaff: true), Second = new("second@finova.test", IsStaff: true);

    [Fact]
    public void An_approved_action_runs_exactly_once_wherever_its_process_dies()
    {
        var done = 0;
        for (var seed = 1; seed <= 40; seed++)
        {
            var school = new MemorySchool(seed: seed);
            var world = school.World;
            var asked = Ask(school);

            // The person approves once, and never comes back.
            world.Faults = Faults.Draw(world.Chance);
            foreach (var id in asked) world.Start(on => on.Get<ApprovalActions>().ApproveAsync(id, Second), _ => { }, () => { });
            world.Time.Run(seed * 0.05);
            world.RestartAll();
            world.Time.Run(30);
            world.Faults = Faults.None;
            world.Time.Run(400);

            var ends = asked.ConvertAll(id => world.Run(on => on.Get<ApprovalActions>().FindAsync(id)).Value.Status);
            Assert.All(ends, status => Assert.True(status is ApprovalStatus.Done or ApprovalStatus.Waiting, $"Seed {seed}: {status}"));
            var entries = world.Rows<Entry>(Table.Books, Entry.Prefix);
            EntryKind[] kinds = [EntryKind.ChargebackReversed, EntryKind.NoSecondPayment, EntryKind.Assignment];
            Assert.Equal(ends.Select(status => status == ApprovalStatus.Done ? 1 : 0),
                kinds.Select(kind => entries.Count(entry => entry.Kind == kind)));
            foreach (var book in world.Books()) BookChecks.Check(world, book);
            done += ends.Count(status => status == ApprovalStatus.Done);
        }

        Assert.InRange(done, 60, 119);
    }

    [Fact]
    public void A_refused_request_writes_nothing_to_the_vault()
    {
        var school = new MemorySchool();
        var (before, url) = (school.World.Vault.Count, "https://school.example/");

        Assert.NotNull(school.Try((on, owner) => on.Get<AppActions>()
            .CreateAsync(owner, Tenant.Read<NewApp>(new { AppId = Tenant.App, Name = "Again", CallbackUrl = url }))).Refusal);
        Assert.NotNull(school.Try((on, owner) =>
            on.Get<AppActions>().RotateSecretAsync(owner with { Realm = new(owner.Account, Mode.Test) }, Tenant.App, new())).Refusal);
        Assert.NotNull(school.Try((on, owner) => on.Get<EndpointActions>()
            .CreateAsync(owner, Tenant.Read<NewWebhookEndpoint>(new { AppId = "NONE", url, Events = "*".Split() }))).Refusal);
        Assert.NotNull(school.Try((on, owner) => on.Get<KeyActions>().CreateAsync(owner,
            Tenant.Read<NewApiKey>(new { Name = "Key", Env = "test", Scopes = Scope.All, EntityIds = "NONE".Split() }))).Refusal);

        Assert.Equal(before, school.World.Vault.Count);
    }

    [Fact]
    public void The_KYC_queue_gives_the_longest_waits_however_many_came_after()
    {
        var school = new MemorySchool();
        for (var index = 0; index < KycReviewActions.MaxListed + 60; index++)
        {
            var entity = Tenant.Read<NewEntity>(
                new
                {
                    EntityId = $"E{index}",
                    Name = "Test",
                    SettlementMethod = "mobile_money",
                    Msisdn = "+255712111222",
                    MobileProvider = "MPESA",
                });
            _ = school.World.Run(on =>
                on.Get<EntityActions>().CreateAsync(school.Tenant.Owner(school.World, Mode.Test), Tenant.App, entity), instance: 0).Value;
        }

        school.Do((on, owner) => on.Get<EntityActions>()
            .UpdateAsync(owner, Tenant.App, MemorySchool.Entity, Tenant.Read<EntityChanges>(new { Name = "Renamed" })));

        Assert.Equal(Enumerable.Range(0, KycReviewActions.MaxListed).Select(index => $"E{index}"),
            school.World.Run(on => on.Get<KycReviewActions>().WaitingAsync()).Select(entity => entity.Id.Value));
    }

    [Fact]
    public void Staff_are_signed_out_after_half_an_idle_hour_and_merchants_are_not()
    {
        var (now, done) = (DateTimeOffset.UnixEpoch, new SignIn("id", SignInStep.Done, DateTimeOffset.UnixEpoch.AddHours(12)));

        Assert.True((done with { LastSeenAt = now }).StandsAt(now.AddMinutes(30)));
        Assert.False((done with { LastSeenAt = now }).StandsAt(now.AddMinutes(31)));
        Assert.True(done.StandsAt(now.AddHours(11)));
    }

    internal static void HireFirst(World world) => _ = world.Run(on => on.Get<UserActions>().AddAsync(
        AccountId.Platform, new Email(First.Actor), new Rights(Role.Staff, StaffRoles: [StaffRole.Finance]), "hash",
        Operation.Once(world.Chance))).Value;

    private static List<Stamp> Ask(MemorySchool school)
    {
        var (world, payment) = (school.World, school.Collect(100_000));
        HireFirst(world);
        var chargeback = school.Do((on, owner) => on.Get<ChargebackActions>()
            .RecordAsync(owner, Tenant.Read<NewChargeback>(new { EntityId = MemorySchool.Entity, Amount = 1000, Reason = "Disputed" })))
                .Chargeback;
        world.Run(new Sent(Mode.Live, payment.Remittance.Transid, payment.Number.Value, 7, IsSuccess: true).ReachAsync);
        world.Run(new Sent(Mode.Live, "STRAY", "1", 9, IsSuccess: true).ReachAsync);
        world.Time.Run(5);
        var cases = world.Rows<ExceptionCase>(Table.Books, "case:").ToDictionary(found => found.Reason, found => found.Id);
        StaffAction[] actions =
        [
            new ReverseChargeback(school.Realm, chargeback.Id, "Won"),
            new ReverseCase(Mode.Live, cases[CaseReason.TransidMismatch], "One only"),
            new AssignCase(Mode.Live, cases[CaseReason.UnknownNumber], new LipaNumber(school.Tenant.Issue(world, MemorySchool.Entity, 50))),
        ];
        return [.. actions.Select(action => world.Run(async on => await on.Get<ApprovalActions>().AskAsync(
            action, StaffRole.Finance, (await on.Get<ApprovalActions>().PlanAsync(action)).Value.Fingerprint,
            Operation.Once(world.Chance, First))).Value.Stamp)];
    }
}
