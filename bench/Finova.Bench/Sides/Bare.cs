using Azure.Data.Tables;
using Finova.Functions.Adapters;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Finova.Bench.Sides;

/// <summary>The least that any intake can do: insert a row and enqueue. Nothing reads the queue.</summary>
internal static class Bare
{
    public static async Task<WebApplication> BuildAsync(WebApplicationBuilder builder, string storage)
    {
        var clients = StorageClients.FromConnectionString(storage);
        var (table, queue) = (clients.Tables.GetTableClient("Bare"), clients.Queues.GetQueueClient("bare"));
        await Task.WhenAll(table.CreateAsync(), queue.CreateAsync());

        var app = builder.Build();
        app.MapPost(Side.TipsPath, async (HttpRequest request) =>
        {
            using var body = new StreamReader(request.Body);
            var id = Guid.NewGuid().ToString("N");
            await table.AddEntityAsync(new TableEntity(id[..2], id) { ["Body"] = await body.ReadToEndAsync() });
            await queue.SendMessageAsync(id);
            return Results.Ok(new { resultcode = "000" });
        });
        return app;
    }
}
