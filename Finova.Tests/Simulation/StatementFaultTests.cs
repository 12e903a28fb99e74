using System.Text;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Operations;

namespace Finova.Tests.Simulation;

/// <summary>Two staff book a statement's missing rows while instances die, and some of the lost notifications come after all.</summary>
public class StatementFaultTests
{
    private const int Count = 6;
    private static readonly MerchantId School = new("SCHOOL");

    [Fact]
    public void Each_missing_row_is_booked_once() => Seeds.Run(10, seed =>
    {
        var world = new World(seed);
        var (clients, rows) = (new Clients(world), PaidUnnoticed(world));
        var run = Upload(world, rows);
        var faults = world.Faults = Faults.Draw(world.Chance) with { Death = 0.01 };
        world.RestartAll();
        world.Host.StartSweeping();
        // A step makes many calls, so under the worst mix of faults it may not get through until they stop.
        world.Time.Run(30);
        world.Faults = Faults.None;
        Assert.True(world.Time.RunUntil(() => Stored(world).Stage == ReconciliationStage.Done, 600));
        Assert.Equal(Count, Stored(world).TallyOf(FindingKind.MissingHere).Count);

        world.Faults = faults;
        foreach (var (index, row) in rows.Index())
        {
            for (var staff = 0; staff < 2; staff++)
            {
                clients.UntilAnswered(
                    async on => await on.Get<StatementActions>()
                        .BookAsync(run, (await on.Get<StatementActions>().FindAsync(run, new(0, index), index + 2)).Value, "req"),
                    booked => Assert.NotNull(booked.Value.PaymentId));
            }
            if (index % 2 == 0) world.Time.After(world.Chance.Pick(0, 0.1, 5), () => clients.Notify(row));
        }
        world.Time.Run(120);
        world.Faults = Faults.None;
        world.Time.Run(300);

        Assert.Equal(0, clients.Waiting);
        Assert.Equal(
            rows.Select(row => row.Transid), world.Rows<Payment>(Table.Books, "pay:").Select(one => one.Remittance.Transid).Order());
        Assert.Equal(Count * 100_000, world.Books().Sum(book => -world.Balance(book, LedgerAccount.Received)));
        return world;
    });

    private static ReconciliationRun Stored(World world) =>
        world.Rows<ReconciliationRun>(ReconciliationRun.PartitionOf(Mode.Live), ReconciliationRun.Prefix)
            .Single(run => run.Stage != ReconciliationStage.Draft);

    private static List<Sent> PaidUnnoticed(World world)
    {
        var school = new Tenant(world, "school", new Payee(School, 0, 0, "manual", 0));
        var bill = Tenant.Read<NewTillAlias>(
            new { AppId = Tenant.App, EntityId = School, Name = "Fees", Memo = "1", MerchantAmount = 1000, Currency = "TZS" });
        return [.. Enumerable.Range(0, Count).Select(index => new Sent(Mode.Live, $"T{index}", Issue(), 1000, true))];

        string Issue() =>
            world.Run(on => on.Get<BillActions>().IssueAsync(school.Owner(world, Mode.Live), bill)).Value.TillAlias.Alias.Value;
    }

    private static ReconciliationRun Upload(World world, List<Sent> rows)
    {
        var file = "transid,utilityref,amount\n" + string.Concat(rows.Select(row => $"{row.Transid},{row.Number},{row.Shillings}\n"));
        var staff = Email.Parse("staff@example.com").Value;
        var draft = world.Run(on => on.Get<ReconciliationActions>().UploadAsync(
            Mode.Live, staff, "day.csv", Encoding.UTF8.GetBytes(file), new() { From = new(2027, 1, 11) })).Value;
        return world.Run(on => on.Get<ReconciliationActions>().MapAsync(draft, staff, draft.Layout.Choices, new() { From = draft.From }))
            .Value;
    }
}
