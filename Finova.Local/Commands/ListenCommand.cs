using System.CommandLine;
using System.Text;
using Finova.Core.Foundation;
using Finova.Core.Merchants;
using Finova.Core.Products;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace Finova.Local.Commands;

internal static class ListenCommand
{
    private const string SecretVariable = "FINOVA_WEBHOOK_SECRET";
    private const int MaxBodyBytes = 1 << 20;

    private static readonly Option<int> Port =
        new("--port") { Description = "The port to listen on; 0 picks a free one.", DefaultValueFactory = _ => 8900 };

    private static readonly Option<string> Secret =
        new("--secret") { Description = $"The app's signing secret. The default is {SecretVariable}." };

    private static readonly Option<int> Status =
        new("--status") { Description = "What to answer a genuine webhook. Use 500 to watch the retries.", DefaultValueFactory = _ => 200 };

    public static Command Define()
    {
        var command = new Command("listen", "Verify and print the webhooks sent to 127.0.0.1, until Ctrl+C.") { Port, Secret, Status };
        command.SetAction(RunAsync);
        return command;
    }

    private static async Task RunAsync(ParseResult parsed, CancellationToken stopping)
    {
        var (port, status) = (parsed.GetValue(Port), parsed.GetValue(Status));
        if ((parsed.GetValue(Secret) ?? Environment.GetEnvironmentVariable(SecretVariable)) is not { } secret
            || !secret.StartsWith(SigningSecret.Prefix, StringComparison.Ordinal))
        {
            throw new StartupException(
                $"Pass the app's signing secret, which begins with {SigningSecret.Prefix}, in --secret or {SecretVariable}.");
        }
        if (port is < 0 or > ushort.MaxValue)
            throw new StartupException("Give --port a number from 0 to 65535.");
        if (status is < 200 or > 599)
            throw new StartupException("Give --status a number from 200 to 599.");

        using var listener = Runner.Listen(port);
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().UseSockets(sockets => sockets.CreateBoundListenSocket = _ => listener).ConfigureKestrel(kestrel =>
        {
            kestrel.Limits.MaxRequestBodySize = MaxBodyBytes;
            kestrel.Listen(listener.LocalEndPoint!);
        });
        await using var server = builder.Build();
        var seen = new Cache<string, Done>(10_000);
        server.Run(async http => http.Response.StatusCode = await IsGenuineAsync(http.Request, secret, seen) ? status : 401);
        await server.StartAsync(CancellationToken.None);
        Console.WriteLine($"Listening at http://{listener.LocalEndPoint}/ for webhooks. Press Ctrl+C to stop.");
        await Task.Delay(Timeout.Infinite, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await server.StopAsync(CancellationToken.None);
    }

    private static async Task<bool> IsGenuineAsync(HttpRequest request, string secret, Cache<string, Done> seen)
    {
        using var body = new MemoryStream();
        await request.Body.CopyToAsync(body);
        if (Signature.Verify(request.Headers[Signature.HeaderName], body.ToArray(), [secret], DateTimeOffset.UtcNow) is { } forged)
        {
            Console.WriteLine($"{DateTime.Now:HH:mm:ss} Rejected: {forged.Message}");
            return false;
        }

        var id = request.Headers["X-Webhook-Id"].ToString();
        var repeat = seen.TryGet(id, out _) ? " again" : "";
        seen.Set(id, default);
        Console.WriteLine($"{DateTime.Now:HH:mm:ss} Verified webhook {id}{repeat}: {Encoding.UTF8.GetString(body.ToArray())}".Printable());
        return true;
    }
}
