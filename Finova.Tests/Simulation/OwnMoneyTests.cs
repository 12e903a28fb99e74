using System.ComponentModel.DataAnnotations;
using System.Text;
using System.Text.RegularExpressions;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Operations;
using Finova.Functions.Api;
using Finova.Tests.Ledger;

namespace Finova.Tests.Simulation;

public sealed class OwnMoneyTests
{
    private static readonly Partition Own = BookId.Operator(Mode.Live).Partition;

    [Fact]
    public void Withdrawals_that_race_under_faults_never_take_more_than_was_earned() => Seeds.Run(20, seed =>
    {
        var school = new MemorySchool(feePerMille: 10, seed: seed);
        var world = school.World;
        school.Collect(1_000_000, paid: 1_010_000);
        ApprovalFaultTests.HireFirst(world);
        var asked = Enumerable.Range(0, 3).Select(_ => Ask(world, 4000).Value.Stamp).ToList();

        world.Faults = Faults.Draw(world.Chance);
        var clients = new Clients(world);
        foreach (var id in asked) clients.UntilAnswered(on => on.Get<ApprovalActions>().ApproveAsync(id, ApprovalFaultTests.Second));
        world.Time.Run(60);
        world.Faults = Faults.None;
        world.Time.Run(600);

        var paid = CashChecks.PaidOut(world, Currency.Tzs);
        Assert.InRange(world.Payouts(Own).Count(payout => payout.HeldIn is not null), 0, 2);
        Assert.InRange(paid, 0, 800_000);
        Assert.NotEmpty(world.Machine.Sent);
        Assert.All(world.Machine.Sent, sent => Assert.Equal("0150000000009", sent.Order.Destination.BankAccountNumber));
        var position = CashChecks.PositionOf(world);
        Assert.Equal((101_000_000 - paid, 100_000_000),
            (position.Cash(Currency.Tzs).Minor, position.Of(PositionFigure.OwedToEntities, Currency.Tzs).Minor));
        return world;
    });

    [Fact]
    public void What_an_overdrawn_entity_owes_is_shown_apart_and_cannot_be_withdrawn()
    {
        var school = new MemorySchool(feePerMille: 10);
        school.Collect(500_000, paid: 505_000);
        school.Settle();
        school.Do((on, owner) => on.Get<ChargebackActions>()
            .RecordAsync(owner, Tenant.Read<NewChargeback>(new { EntityId = MemorySchool.Entity, Amount = 3000, Reason = "Disputed" })));
        school.World.Time.Run(120);

        var position = CashChecks.PositionOf(school.World);

        Assert.Equal([0, 3000, 0, 5000, 0, 0, 0], Enum.GetValues<PositionFigure>().Select(figure =>
            position.Of(figure, Currency.Tzs).Major));
        Assert.Contains("at most TZS 2,000", Ask(school.World, 2001).Refusal.Fields["amount"]);
        Assert.Null(Ask(school.World, 2000).Refusal);
    }

    [Fact]
    public void A_payout_that_the_books_lack_is_the_difference_and_stops_withdrawals_until_it_is_explained()
    {
        var school = new MemorySchool(feePerMille: 10);
        var (world, today) = (school.World, EastAfrica.DayOf(school.World.Time.Now));
        school.Collect(500_000, paid: 505_000);
        var accounts = new[] { new { Name = "Bank", Balance = 400_000 }, new { Name = "Float", Balance = 35_000 } };

        var count = school.Do((on, owner) =>
            on.Get<CashCounts>()
                .EnterAsync(Mode.Live, Tenant.Read<NewCashCount>(new { Day = today, Currency = "TZS", accounts }), owner.Operation));

        Assert.Equal(-70_000, count.Difference.Major);
        Assert.Contains("Cash is short", Ask(world, 1).Refusal.Message);
        school.Do((on, owner) => on.Get<CashCounts>()
            .ExplainAsync(Mode.Live, Tenant.Read<CashExplanation>(new { Day = today, Currency = "TZS", Note = "In transit" }),
                owner.Operation));
        Assert.Empty(world.Run(on => on.Get<CashCounts>().UnexplainedAsync(Mode.Live)));
        Assert.Null(Ask(world, 1).Refusal);
    }

    [Fact]
    public void A_book_without_closings_gives_the_same_days_before_and_after_they_are_filled_in()
    {
        var school = new MemorySchool();
        var (world, first) = (school.World, EastAfrica.DayOf(school.World.Time.Now));
        for (var day = 0; day < 60; day++)
        {
            school.Collect(1000);
            world.Lead += TimeSpan.FromDays(2);
        }
        var closings = world.Store.Rows(school.Book).Where(row => row.Key.StartsWith(Closing.Prefix)).ToList();
        world.Commit(school.Book, [.. closings.Select(row => new Write(WriteKind.Delete, row.Key))]);
        world.Run(on => on.Get<Writer>().WriteAsync<Head>(school.Book, transaction =>
            Task.FromResult<Result<Head>>(
                transaction.Head = transaction.Head with { Book = transaction.Book() with { HasClosings = false } })));

        foreach (var _ in new[] { "searched", "filled in" })
        {
            Assert.Equal([0, 1000, 1000, 29_000, 60_000],
                new[] { -1, 0, 1, 57, 500 }.Select(days => CashChecks.PositionOf(world, first.AddDays(days)).Cash(Currency.Tzs).Major));
            world.Time.Run(30);
        }

        Assert.True(school.Rows<Head>(Head.RowKey)[0].Book.HasClosings);
        Assert.Equal(closings.Select(row => row.Json), world.Store.Rows(school.Book).Where(row =>
            row.Key.StartsWith(Closing.Prefix)).Select(row => row.Json));
    }

    [Theory, InlineData(1), InlineData(2), InlineData(3), Trait("Suite", "Tools")]
    public void Hledger_gives_the_statements_and_the_positions_balances_for_simulated_months(int seed)
    {
        var world = Months(seed);
        var last = EastAfrica.DayOf(world.Time.Now + world.Lead);
        foreach (var end in new[] { last.AddDays(-30), last })
        {
            var (position, cash) = (CashChecks.PositionOf(world, end), 0m);
            foreach (var book in position.Books)
            {
                var export = world.Run(async on =>
                {
                    using var bytes = new MemoryStream();
                    await LedgerJournal.WriteAsync(bytes,
                        await on.Get<LedgerReports>().ExportAsync(book.Id, "book", Currency.Tzs, null, end));
                    return Encoding.UTF8.GetString(bytes.ToArray());
                });
                var balances = Shillings(export);
                cash -= Sum(balances, "received", "taken_by_entity", "paid_out", "charged_back", "provider_costs");
                if (book.Id.IsPlatform) continue;
                var entity = world.Rows<Entity>(book.Id.Realm.Account.Partition, Entity.RowKeyOf(book.Id.Key)).Single().Id;
                var statement = world.Run(on => on.Get<Statements>()
                    .GetAsync(book.Id.Realm, new StatementQuery { EntityId = entity, From = new(2020, 1, 1), To = end })).Value.Statement;
                Assert.Equal(
                    [Sum(balances, "available", "reserved", "in_transit", "excess", "transferring"),
                        -Sum(balances, "received", "taken_by_entity"),
                        Sum(balances, "fees"), Sum(balances, "charged_back"),
                        Sum(balances, "paid_out", "exchange", "exchange_margin", "rounding"), 0],
                    [decimal.Parse(statement.Closing), decimal.Parse(statement.Collected), decimal.Parse(statement.Fees),
                        decimal.Parse(statement.Chargebacks),
                        new[] { statement.PaidOut, statement.Refunds, statement.Transfers }.Sum(decimal.Parse),
                        decimal.Parse(statement.Other)]);
            }
            Assert.NotEmpty(position.Books);
            Assert.Equal(cash, position.Cash(Currency.Tzs).Major);
        }

        static decimal Sum(Dictionary<string, decimal> balances, params string[] accounts) => accounts.Sum(balances.GetValueOrDefault);
    }

    private static World Months(int seed)
    {
        var world = new World(seed);
        var workload = new Workload(world);
        var corrections = new CorrectionWorkload(world, workload);
        world.Faults = Faults.None with { Outsiders = 0.4 };
        world.Host.StartSweeping();
        for (var step = 0; step < 250; step++)
        {
            if (workload.Bills.Count < 4 || world.Chance.Of(0.7)) workload.Step();
            else corrections.Step();
            world.Time.Run(2);
            world.Lead += TimeSpan.FromHours(6);
        }
        world.Faults = Faults.None;
        Scenario.Quieten(world, workload);
        return world;
    }

    /// <summary>It waits, since a simulation must stay on its thread.</summary>
    private static Dictionary<string, decimal> Shillings(string journal)
    {
        var (exit, output) = Task.Run(() => ExportTests.Hledger(journal)).Result;
        Assert.True(exit == 0, output);
        return Regex.Matches(output, "\"(\\w+)\",\"[^\"]*?(-?[0-9.]+) TZS").ToDictionary(row => row.Groups[1].Value, row =>
            decimal.Parse(row.Groups[2].Value));
    }

    private static Result<Approval> Ask(World world, int shillings) => world.Run(async on =>
    {
        var action = new WithdrawFees(Mode.Live, new(shillings), Currency.Tzs);
        return (await on.Get<ApprovalActions>().PlanAsync(action)).IsOk(out var plan, out var refusal)
            ? await on.Get<ApprovalActions>()
                .AskAsync(action, StaffRole.Finance, plan.Fingerprint, Operation.Once(world.Chance, ApprovalFaultTests.First))
            : refusal;
    });
}
