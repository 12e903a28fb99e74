using System.Security.Cryptography;
using System.Text;
using Finova.Core.Foundation;
using Finova.Core.Merchants;
using Finova.Functions.Adapters;
using Finova.Local.Durable;
using Finova.Local.Triggers;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;

namespace Finova.Bench.Sides;

/// <summary>
/// The baseline: one orchestration for each payment, whose activities deduplicate, book and deliver. It has Finova's Durable
/// engine, table client and sender. It is spared Finova's balances, lists, audit rows and reading of the app.
/// </summary>
public sealed class Textbook(IStore store, IWebhookSender sender, Uri callback)
{
    private static readonly string[] Secrets = [SigningSecret.Prefix + Convert.ToBase64String(RandomNumberGenerator.GetBytes(24))];

    [Function(nameof(TakePayment))]
    public static async Task TakePayment([OrchestrationTrigger] TaskOrchestrationContext context)
    {
        var notice = Stored.Parse<Notice>(context.GetInput<string>()!) with { Instance = context.InstanceId };
        if (!await context.CallActivityAsync<bool>(nameof(Deduplicate), notice)) return;
        await context.CallActivityAsync(nameof(Record), notice);
        await context.CallActivityAsync(nameof(Deliver), notice, TaskOptions.FromRetryPolicy(new(6, TimeSpan.FromMinutes(1), 2)));
    }

    [Function(nameof(Deduplicate))]
    public async Task<bool> Deduplicate([ActivityTrigger] Notice notice)
    {
        var partition = new Partition(Table.Claims, notice.Transid);
        return await store.CommitAsync(partition, [new(WriteKind.Insert, "claim", Stored.Json(notice))]) is not null
            || await store.ReadAsync<Notice>(partition, "claim") == notice;
    }

    [Function(nameof(Record))]
    public async Task Record([ActivityTrigger] Notice notice)
    {
        var (book, key) = (BookOf(notice.Utilityref), $"payment:{notice.Transid}");
        var bill = (await store.ReadAsync(book, "bill"))!;
        var paid = Stored.Json(bill.As<decimal>() + decimal.Parse(notice.Amount, provider: null));
        if (await store.CommitAsync(
            book, [new(WriteKind.Replace, "bill", paid, bill.ETag), new(WriteKind.Insert, key, Stored.Json(notice))]) is null
            && await store.ReadAsync(book, key) is null)
        {
            throw new InvalidOperationException("The bill changed meanwhile.");
        }
    }

    [Function(nameof(Deliver))]
    public async Task Deliver([ActivityTrigger] Notice notice)
    {
        var body = Encoding.UTF8.GetBytes(Stored.Json(notice));
        var reply = await sender.PostAsync(callback, Signature.Headers(1, DateTimeOffset.UtcNow, body, Secrets), body);
        if (!reply.IsSuccess) throw new InvalidOperationException("The receiver did not take the webhook.");
    }

    internal static async Task<WebApplication> BuildAsync(WebApplicationBuilder builder, string storage, Uri callback)
    {
        var store = new TableStore(StorageClients.FromConnectionString(storage).Tables);
        var hub = new TaskHub(storage, HostJson.Load().DurableTask, NullLoggerFactory.Instance);
        builder.Services.AddSingleton(new Textbook(store, new WebhookSender(Hosting.Local), callback));
        var app = builder.Build();
        await hub.StartAsync(typeof(Textbook).Assembly, app.Services);

        app.MapPost(Side.BillsPath, async () =>
        {
            var alias = Guid.NewGuid().ToString("N");
            await store.UpsertAsync(BookOf(alias), "bill", 0m);
            return Results.Ok(new { till_alias = new { alias } });
        });
        app.MapPost(Side.TipsPath, async (HttpRequest request) =>
        {
            using var body = new StreamReader(request.Body);
            await hub.Client.ScheduleNewOrchestrationInstanceAsync(nameof(TakePayment), await body.ReadToEndAsync());
            return Results.Ok(new { resultcode = "000" });
        });
        return app;
    }

    private static Partition BookOf(string number) => new(Table.Books, number);

    public sealed record Notice(string Transid, string Utilityref, string Amount, string? Instance);
}
