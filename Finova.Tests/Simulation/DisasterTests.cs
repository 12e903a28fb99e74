using System.ComponentModel.DataAnnotations;
using System.Text.RegularExpressions;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Operations;
using Finova.Core.Products;

namespace Finova.Tests.Simulation;

public sealed class DisasterTests
{
    private const int Steps = 60;

    /// <summary>The invariants compare the books with all that clients, receivers and the machine ever saw, before the loss too.</summary>
    [Fact]
    public void The_invariants_hold_when_the_ledger_is_lost_at_any_point() => Seeds.Run(30, seed =>
    {
        var world = new World(seed, hasArchive: true);
        var (workload, chance) = (new Workload(world), world.Chance);
        var (backupAt, outageAt, lostAt) = (chance.Below(Steps), chance.Below(2 * Steps), chance.Below(Steps));
        var faults = world.Faults = Faults.Draw(chance);
        world.RestartAll();
        world.Host.StartSweeping();
        for (var step = 0; step < Steps; step++)
        {
            if (step == backupAt)
                world.Start(on => on.Get<Backup>().RunAsync(on.Get<IBackupFiles>(), new Watcher(), rowsPerStep: 40), _ => { }, () => { });
            world.Archive.IsDown = step >= outageAt && step < Math.Min(outageAt + 8, lostAt - 4);
            if (step == lostAt - 3 && outageAt < lostAt)
            {
                // Nothing is promised of what the archive was never sent.
                world.Faults = Faults.None;
                world.Time.Run(90);
                world.Faults = faults;
            }
            if (step == lostAt - 2 && chance.Of(0.5)) world.Ledger.IsDown = true;
            if (step == lostAt)
            {
                Disaster.Strike(world);
                Assert.Null(Disaster.Restore(world, stopAfter: chance.Pick(-1, chance.Below(1500)))?.Message);
            }
            workload.Step();
            world.Time.Run(chance.Pick(0, 0, 0.01, 0.1, 1, 8));
        }
        return Scenario.Finish(world, workload);
    });

    [Theory, InlineData("is missing"), InlineData("was altered"), InlineData("lacks commit")]
    public void A_damaged_log_is_refused_by_name_and_restores_up_to_the_moment_that_it_gives(string fault)
    {
        var school = new MemorySchool(hasArchive: true);
        var world = school.World;
        var number = school.Tenant.Issue(world, MemorySchool.Entity, 7000);
        school.Pay(number, 1000);
        world.Time.Run(30);
        var before = world.Archive.NamesIn(ArchiveNames.Changes);
        school.Pay(number, 2000);
        var path = $"{ArchiveNames.Changes}/" + world.Archive.NamesIn(ArchiveNames.Changes).Except(before).First(name =>
            Segment.Unpack(name, world.Archive.Blobs[$"{ArchiveNames.Changes}/{name}"]).Changes.Any(change =>
                change is { Kind: ChangeKind.Intent, Partition.Table: Table.Books }));
        // An instance's last segments are named by no later one, so only a book's versions can show that they are gone.
        if (fault == "lacks commit") world.RestartAll();
        var last = world.Archive.NamesIn(ArchiveNames.Changes).Except(before).ToList();
        school.Pay(number, 4000);
        Disaster.Strike(world);
        if (fault == "was altered") world.Archive.Blobs[path][20] ^= 1;
        else if (fault == "is missing") world.Archive.Blobs.Remove(path);
        else last.ForEach(name => world.Archive.Blobs.Remove($"{ArchiveNames.Changes}/{name}"));

        var refusal = Disaster.Restore(world).Message;

        Assert.Contains(fault, refusal);
        Assert.Null(Disaster.Restore(world, DateTimeOffset.Parse(Regex.Match(refusal, @"restore is (\S+Z)").Groups[1].Value))?.Message);
        world.Time.Run(120);
        // Where only the second payment's commit is gone, its notification is there, and is booked again.
        Assert.Equal(fault == "lacks commit" ? 1000 : 3000, school.Shillings(LedgerAccount.Available));
    }

    [Fact]
    public void After_a_restore_to_an_earlier_moment_no_number_refund_or_transfer_goes_out_twice()
    {
        var school = new MemorySchool(hasArchive: true);
        var (world, payment) = (school.World, school.Collect(900_000));
        var sender = school.Tenant.NewSender(world, Mode.Live);
        var until = world.Time.Now;
        world.Time.Run(1);
        var lost = Act();
        Assert.Equal(2, world.Machine.Accepted.Count);

        Disaster.Strike(world);
        Assert.Null(Disaster.Restore(world, until)?.Message);
        var again = Act();

        Assert.Empty(lost.Intersect(again));
        Assert.Equal(2, world.Machine.Accepted.Count);
        var held = school.Payouts.FindAll(payout => payout.WaitingFor == PayoutObstacle.Staff);
        Assert.Equal(2, held.Count);
        school.Cancel(held[0]);
        school.Do((on, owner) => on.Get<StaffPayoutActions>().ClearAsync(owner, held[1].Id));
        world.Time.Run(120);
        Assert.Equal(3, world.Machine.Accepted.Count);

        List<string> Act()
        {
            school.Refund(payment, 1000);
            var recipient = new
            {
                Name = "Teacher",
                Amount = 5000,
                Currency = "TZS",
                SettlementMethod = "mobile_money",
                Msisdn = "+255712000001",
                MobileProvider = "MPESA",
            };
            school.Do((on, owner) => on.Get<TransferActions>().CreateAsync(owner, Tenant.Read<NewTransfer>(new
            {
                AppId = Tenant.App,
                EntityId = MemorySchool.Entity,
                SenderId = sender,
                Funding = "balance",
                Currency = "TZS",
                Recipients = new[] { recipient },
            })));
            world.Time.Run(120);
            return [.. Enumerable.Range(0, 300).Select(_ => school.Tenant.Issue(world, MemorySchool.Entity, 1000))];
        }
    }

    [Fact]
    public void While_the_archive_is_down_payments_go_on_payouts_wait_and_numbers_come_only_from_what_was_logged()
    {
        var school = new MemorySchool(hasArchive: true);
        var world = school.World;
        school.Collect(1000);
        world.Archive.IsDown = true;

        school.Collect(2000);
        school.Settle();
        world.Time.Run(60);
        var issued = Enumerable.Range(0, 300).TakeWhile(_ =>
            Record.Exception(() => school.Tenant.Issue(world, MemorySchool.Entity, 1000)) is null).Count();

        Assert.Empty(world.Machine.Sent);
        Assert.InRange(issued, 90, 205);
        world.Archive.IsDown = false;
        world.Time.Run(700);
        Disaster.Strike(world);
        Assert.Null(Disaster.Restore(world)?.Message);
        Assert.Equal((3000, issued + 2), (school.Shillings(LedgerAccount.PaidOut), school.Rows<Bill>("bill:").Count));
    }

    [Fact]
    public void A_notification_that_comes_while_the_ledger_is_down_is_acknowledged_and_booked_afterwards()
    {
        var school = new MemorySchool(hasArchive: true);
        var (world, number) = (school.World, school.Tenant.Issue(school.World, MemorySchool.Entity, 1000));
        world.Ledger.IsDown = true;

        Assert.Equal("000", world.Run(new Sent(Mode.Live, "T1", number, 1000, IsSuccess: true).ReachAsync).Value.Resultcode);
        world.Time.Run(60);
        world.Ledger.IsDown = false;
        world.Time.Run(30);

        Assert.Equal(1000, school.Shillings(LedgerAccount.Available));
        Assert.Empty(world.Archive.NamesIn(ArchiveNames.Waiting));
    }

    [Fact]
    public void A_restored_ledger_is_backed_up_at_once_and_survives_a_second_loss()
    {
        var school = new MemorySchool(hasArchive: true);
        foreach (var shillings in new[] { 1000, 2000 })
        {
            school.Collect(shillings);
            Disaster.Strike(school.World);
            Assert.Null(Disaster.Restore(school.World)?.Message);
            school.World.Time.Run(120);
        }

        Assert.Equal(3000, school.Shillings(LedgerAccount.Available));
    }

    [Theory, InlineData("deleted"), InlineData("rewritten")]
    public void The_archive_shows_a_book_whose_chain_alone_looks_whole(string fault)
    {
        var school = new MemorySchool(hasArchive: true);
        var world = school.World;
        school.Collect(1000);
        var (head, entry) = (school.Rows<Head>(Head.RowKey)[0], school.Rows<Entry>(Entry.Prefix)[0] with { Description = "Forged" });
        entry = entry with { Hash = entry.HashAfter("") };
        _ = world.Store.CommitAsync(school.Book, fault == "deleted"
            ? [.. world.Store.Rows(school.Book).Select(row => new Write(WriteKind.Delete, row.Key))]
            : [new(WriteKind.Upsert, Entry.RowKeyOf(1), Stored.Json(entry)),
                new(WriteKind.Upsert, Head.RowKey, Stored.Json(head with { Book = head.Book with { Hash = entry.Hash } }))]);

        Assert.Empty(world.Run(on => on.Get<BookCheck>().RunAsync(new Watcher())).Faults);
        var report = world.Run(async on => await on.Get<BookCheck>().RunAsync(new Watcher(), (await ArchiveContents.ReadAsync(
            new RestorePlan(on.Get<IBackupFiles>(), on.Get<IArchive>()), on.Get<WholeTables>(), on.Get<Clock>(), new Watcher())).Hashes));

        Assert.Contains(fault, Assert.Single(report.Faults).Problem);
    }
}
