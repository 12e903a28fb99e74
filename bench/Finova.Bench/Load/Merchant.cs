using System.Diagnostics;
using System.Text.Json;
using Finova.Core.Merchants;

namespace Finova.Bench.Load;

/// <summary>An account with one app and some entities, and the aggregator that pays its bills.</summary>
internal sealed class Merchant(Side side, string? key, int entities)
{
    public const string App = "FEES";
    public const int Callers = 64;

    /// <summary>Opens the account and warms the server up with payments, which also makes its tables and fills its caches.</summary>
    public static async Task<Merchant> OpenAsync(Side side, int entities, int warmUp)
    {
        var isFinova = side.Design == Design.Finova;
        var key = isFinova ? (await side.CallAsync("/sandbox/accounts/", null, new { })).GetProperty("test_key").GetString() : null;
        var merchant = new Merchant(side, key, entities);
        if (isFinova) await merchant.RegisterAsync();
        if (warmUp > 0) await merchant.PayAsync(await merchant.IssueAsync(warmUp));
        return merchant;
    }

    public static string Entity(int index) => $"SCHOOL-{index}";

    /// <summary>Does <paramref name="count"/> pieces of work, each caller taking the next as soon as its last is answered.</summary>
    public static async Task<T[]> InParallelAsync<T>(int count, Func<int, Task<T>> work)
    {
        var results = new T[count];
        await Parallel.ForAsync(
            0, count, new ParallelOptions { MaxDegreeOfParallelism = Callers }, async (i, _) => results[i] = await work(i));
        return results;
    }

    public Task<JsonElement> CallAsync(string path, object? body = null) => side.CallAsync(path, key, body);

    public Task<byte[]> DownloadAsync(string path) => side.DownloadAsync(path, key);

    /// <summary>Issues bills to each entity in turn, and gives their Lipa Numbers.</summary>
    public Task<string[]> IssueAsync(int count) => InParallelAsync(count, async i =>
    {
        var bill = new
        {
            app_id = App,
            entity_id = Entity(i % entities),
            name = "Term 1 fees",
            memo = $"INV-{i}",
            merchant_amount = "1000",
            currency = "TZS"
        };
        return (await CallAsync(Side.BillsPath, bill)).GetProperty("till_alias").GetProperty("alias").GetString()!;
    });

    /// <summary>Pays each bill in full, and gives payments a second from the first notification to the last webhook.</summary>
    public async Task<double> PayAsync(string[] numbers)
    {
        var started = Stopwatch.GetTimestamp();
        var arrivals = await InParallelAsync(numbers.Length, i => NotifyAsync(numbers[i]));
        return numbers.Length / Stopwatch.GetElapsedTime(
            started, (await Task.WhenAll(arrivals).WaitAsync(Side.Patience)).Max()).TotalSeconds;
    }

    /// <summary>Ends when the notification is acknowledged. The task that it gives ends when the webhook arrives.</summary>
    public async Task<Task<long>> NotifyAsync(string number)
    {
        var transid = $"504-{Guid.NewGuid():N}";
        var arrival = side.Arrivals.Expect(transid);
        await side.CallAsync(Side.TipsPath, Server.TipsToken,
            new
            {
                transid,
                utilityref = number,
                amount = "1005",
                msisdn = "255787000001",
                @operator = "MPESA-TZ",
                reference = "0289999288"
            });
        return arrival;
    }

    private async Task RegisterAsync()
    {
        await CallAsync("/v1/apps/", new { app_id = App, name = "School fees", callback_url = side.Arrivals.Url });
        await InParallelAsync(entities, i => CallAsync($"/v1/apps/{App}/entities/", new
        {
            entity_id = Entity(i),
            name = "A school",
            settlement_method = "mobile_money",
            msisdn = "+255712111222",
            mobile_provider = "MPESA",
            payout_schedule = "manual",
            payout_min_amount = "1000",
            payout_currency = "TZS",
        }));
    }
}
