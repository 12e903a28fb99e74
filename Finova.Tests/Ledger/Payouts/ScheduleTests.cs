using System.Globalization;
using Finova.Tests.Support;

namespace Finova.Tests.Ledger;

/// <summary>Each test first moves the clock to noon on the next Wednesday 10 January, so its dates do not depend on the others.</summary>
public sealed class ScheduleTests(SettlementMachineStandIn standIn) : MachineTest(standIn), IClassFixture<SettlementMachineStandIn>
{
    private int _year;

    [Theory]
    [InlineData("daily", "01-10", "01-11", "01-11", "01-12")]
    [InlineData("weekly", "01-14", "01-15", "01-21", "01-22")]
    [InlineData("monthly", "01-31", "02-01", "02-28", "03-01")]
    public async Task An_entity_is_settled_after_its_midnight_in_East_Africa_and_once_a_period(
        string schedule, string eve, string due, string nextEve, string nextDue)
    {
        await Begin(new { payout_schedule = schedule });
        await School.Collect();

        await MoveTo(eve, "23:58");
        await School.HasBatches();
        await MoveTo(due, "00:01");
        await School.HasBatches(500000);
        await School.Collect("300000");
        await MoveTo(nextEve, "23:58");
        await School.HasBatches(500000);
        await MoveTo(nextDue, "00:01");

        await School.HasBatches(500000, 300000);
        await PaidOut(300000, 500000);
    }

    [Fact]
    public async Task Missed_runs_are_made_up_by_one_batch_and_money_below_the_minimum_waits()
    {
        await Begin(new { payout_schedule = "weekly" });
        await School.Collect("6000");
        await MoveTo("01-16");
        await School.HasBatches();

        await School.Collect("4000");
        await MoveTo("01-21");
        await School.HasBatches();
        await MoveTo("02-15");

        await School.HasBatches(10000);
        await PaidOut(10000);
    }

    [Fact]
    public async Task A_manual_entity_is_never_settled_by_the_timer_and_a_changed_schedule_takes_effect()
    {
        await Begin(new { payout_schedule = "daily" });
        await School.Collect();
        await School.Change(new { payout_schedule = "manual" });
        await MoveTo("02-06");
        await School.HasBatches();

        await School.Change(new { payout_schedule = "monthly" });
        await MoveTo("02-14");
        await School.HasBatches();
        await School.Change(new { payout_schedule = "daily" });
        await MoveTo("02-15", "00:01");

        await School.HasBatches(500000);
        await PaidOut(500000);
    }

    [Fact]
    public async Task The_timer_and_two_manual_runs_at_the_same_instant_pay_each_entry_once()
    {
        await Begin(new { payout_schedule = "daily" });
        await Task.WhenAll(School.Collect(), School.Collect("300000"), School.Collect("20000"));

        await Task.WhenAll(MoveTo("01-11", "00:01"), School.TrySettle(), School.TrySettle());

        await School.HasBatches(820000);
        await PaidOut(820000);
        await School.BatchesAddUp();
    }

    [Fact]
    public async Task An_entity_under_review_waits_and_is_made_up_on_approval()
    {
        await Begin(new { payout_schedule = "weekly" });
        await School.Collect();
        await School.Change(new { msisdn = "+255754000009" });
        await MoveTo("01-16");
        await School.HasBatches();

        await School.SetKyc("approved");
        await MoveTo("01-16", "12:05");

        await PaidOut(500000);
        Assert.Equal("+255754000009", Assert.Single(Machine.Submissions).Json["destination.msisdn"]);
    }

    [Fact]
    public async Task A_ten_percent_reserve_pays_450000_now_and_50000_thirty_days_later()
    {
        await Begin(new { payout_schedule = "daily", reserve_percent = "10", reserve_days = 30 });
        await School.Collect();

        await School.Settle().Has(new { amount = "450000.00", reserve_held = "50000.00", reserve_released = "0.00" });
        await School.Reserve()
            .Has(new { balance = "50000.00", holds = new[] { new { amount = "50000.00", release_on = $"{_year}-02-09" } } });
        await MoveTo("02-08", "23:58");
        await School.HasBatches(450000);
        await MoveTo("02-09", "00:01");

        (await School.Batches())[^1].Has(new { amount = "50000.00", reserve_held = "0.00", reserve_released = "50000.00" });
        await PaidOut(50000, 450000);
        await School.Reserve().Has(new { balance = "0.00", holds = Array.Empty<object>() });
        await School.BatchesAddUp();
    }

    [Fact]
    public async Task A_chargeback_draws_on_the_oldest_hold_first_and_then_on_available()
    {
        await Begin(new { reserve_percent = "10", reserve_days = 30 });
        await Batch("paid");
        await MoveTo("01-20");
        await Batch("paid");

        await School.ChargeBack("20000").Is(201);
        Assert.Equal(["30000.00", "50000.00"], (await School.Reserve()).Items("holds").Select(hold => hold["amount"]));
        await MoveTo("02-09");
        await School.Settle().Has(new { amount = "30000.00", reserve_released = "30000.00" });
        await School.ChargeBack("60000").Is(201);

        await School.Balance().Has(new { available = "-10000.00", reserved = "0.00", paid_out = "930000.00" });
        await School.Collect("100000");
        await School.Settle().Has(new { amount = "80000.00", reserve_held = "10000.00" });
        await School.BatchesAddUp();
    }

    [Fact]
    public async Task An_export_of_January_ends_at_midnight_in_East_Africa_and_agrees_with_the_list()
    {
        await Begin(new { payout_schedule = "manual" });
        await MoveTo("01-31", "23:50");
        await School.Collect();
        await MoveTo("02-01", "00:10");
        await School.Collect("300000");
        var january = $"?entity_id=ST-MARYS&from={_year}-01-01&to={_year}-01-31";

        var row = Assert.Single(ExportTests.Rows(await School.Api.Get($"/v1/ledger/export/{january}&format=csv")));

        Assert.StartsWith($"{_year}-01-31 23:50", row["date"]);
        Assert.Equal(("500000.00", "500000.00"), (row["amount"], Assert.Single(await School.Api.List($"/v1/ledger/{january}"))["amount"]));
        (string List, string Column, decimal Total)[] exports =
        [
            ("ledger", "amount", 500000), ("payments", "amount", 502500), ("till-aliases", "expected_total", 502500),
            ($"settlements/{(await School.Settle())["id"]}/lines", "amount", 500000),
        ];
        foreach (var (list, column, total) in exports)
        {
            Assert.Equal(total, (await School.Api.List($"/v1/{list}/{january}")).Sum(item => item.Number(column)));
            Assert.Equal(total, Files.Sum((await School.Api.Get($"/v1/{list}/export/{january}")).Bytes, column));
            var workbook = (await School.Api.Get($"/v1/{list}/export/{january}&format=xlsx")).Bytes;
            Assert.Equal(total, Files.Sum(workbook, column));
            Assert.Equal(new DateTime(_year, 1, 31), Assert.Single(Files.Down(workbook, "date")).Date?.Date);
        }
    }

    private async Task Begin(object terms)
    {
        var now = (await Runner.Api.Post("/sandbox/clock/", new { advance_seconds = 0 }).Is(200)).Time("now");
        _year = Enumerable.Range(now.Year + 1, 12).First(year => new DateOnly(year, 1, 10).DayOfWeek == DayOfWeek.Wednesday);
        await MoveTo("01-10");
        await School.Change(terms);
    }

    private Task MoveTo(string day, string time = "12:00") =>
        Runner.MoveClockAsync(DateTimeOffset.Parse($"{_year}-{day}T{time}:00+03:00", CultureInfo.InvariantCulture));

    private async Task PaidOut(params decimal[] amounts)
    {
        await Eventually.Passes(async () => Assert.Equal(amounts.Sum(), (await School.Balance()).Number("paid_out")), seconds: 30);
        Assert.Equal(amounts, Machine.Paid);
    }
}
