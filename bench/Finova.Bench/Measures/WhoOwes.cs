using System.Diagnostics;

namespace Finova.Bench.Measures;

/// <summary>The cost of the receivables report, and whether a round of reminders holds payments up.</summary>
internal static class WhoOwes
{
    private const int Open = 5000, Paid = 50, Payments = 100;

    public static async IAsyncEnumerable<Figure> MeasureAsync()
    {
        await using var side = await Side.StartAsync(Design.Finova);
        var merchant = await Merchant.OpenAsync(side, entities: 1, warmUp: Paid);
        await BulkIssue.ImportAsync(merchant, Open, "T1");

        var few = await RequestsAsync();
        await merchant.PayAsync(await merchant.IssueAsync(9 * Paid));
        var many = await RequestsAsync();
        yield return Figure.AtMost($"Storage requests for the receivables of {Open} open bills", few, 30);
        yield return new Figure("The same, with ten times the paid history", $"{many}", "unchanged", few == many);

        var numbers = new Queue<string>(await merchant.IssueAsync(Payments));
        await side.SettleAsync();
        var beside = await BulkIssue.PayAsync(merchant, numbers, until: RemindAsync(merchant));
        yield return Figure.AtMost(
            $"The slowest payment while {Open} phones are reminded, notification to webhook, in seconds", beside[^1], 5,
            $" (of {beside.Count})");

        async Task<long> RequestsAsync()
        {
            using var noSweep = side.HoldSweep();
            List<long> counts = [];
            await side.SettleAsync();
            for (var tries = 0; tries < 3; tries++)
            {
                var report = (await merchant.CallAsync($"/v1/receivables/?entity_id={Merchant.Entity(0)}")).GetProperty("receivables");
                if (report.GetProperty("bill_count").GetInt32() != Open)
                {
                    throw new InvalidOperationException(
                    $"The report is wrong: {report}");
                }

                counts.Add((await side.SettleAsync()).Total);
            }

            return counts.Min();
        }
    }

    private static async Task RemindAsync(Merchant merchant)
    {
        var reminder = (await merchant.CallAsync("/v1/reminders/", new { entity_id = Merchant.Entity(0) })).GetProperty("reminder");
        for (var waited = Stopwatch.StartNew(); reminder.GetProperty("status").GetString() == "sending" && waited.Elapsed < Side.Patience;)
        {
            await Task.Delay(TimeSpan.FromSeconds(2));
            reminder = (await merchant.CallAsync($"/v1/reminders/{reminder.GetProperty("id")}/")).GetProperty("reminder");
        }

        // The simulator refuses one of these phones.
        if (reminder.GetProperty("sent_count").GetInt32() < Open - 1) throw new InvalidOperationException("The reminders fell short.");
    }
}
