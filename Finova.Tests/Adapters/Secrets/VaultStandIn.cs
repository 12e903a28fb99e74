using System.Collections.Concurrent;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json.Nodes;
using Azure.Core;
using Azure.Core.Pipeline;
using Azure.Security.KeyVault.Secrets;
using Finova.Functions.Adapters;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace Finova.Tests.Adapters;

/// <summary>As much of Key Vault as the real client needs: HTTPS on loopback, the bearer challenge, get and set.</summary>
public sealed class VaultStandIn : IAsyncDisposable
{
    private readonly X509Certificate2 _certificate = SelfSigned.Certificate();
    private WebApplication _server;

    public ConcurrentDictionary<string, string> Secrets { get; } = new();

    /// <summary>Answers every authenticated request with this error instead.</summary>
    public (int Status, string Code)? Failure { get; set; }

    private string Url => _server.Urls.Single();

    public static async Task<VaultStandIn> StartAsync()
    {
        var vault = new VaultStandIn();
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0, port => port.UseHttps(vault._certificate)));
        vault._server = builder.Build();
        vault._server.Run(http => vault.AnswerAsync(http));
        await vault._server.StartAsync();
        return vault;
    }

    /// <summary>The credential's token is good only if the client asked for the tenant and scope that the challenge named.</summary>
    public SecretClient Client(TokenCredential credential = null)
    {
        var handler = new SocketsHttpHandler { UseProxy = false };
        handler.SslOptions.RemoteCertificateValidationCallback = (_, offered, _, _) => _certificate.Equals(offered);
        var options = new SecretClientOptions { Transport = new HttpClientTransport(handler), DisableChallengeResourceVerification = true };
        credential ??= DelegatedTokenCredential.Create(
            (asked, _) => new($"{asked.TenantId}+{asked.Scopes.Single()}", DateTimeOffset.MaxValue));
        return new SecretClient(new Uri(Url), credential, StorageClients.Bounded(options));
    }

    public Task StopAsync() => _server.StopAsync();

    public async ValueTask DisposeAsync()
    {
        await _server.DisposeAsync();
        _certificate.Dispose();
    }

    private async Task AnswerAsync(HttpContext http)
    {
        var (status, body) = await DecideAsync(http);
        http.Response.StatusCode = status;
        await http.Response.WriteAsJsonAsync(body);
    }

    private async Task<(int, object)> DecideAsync(HttpContext http)
    {
        if (http.Request.Headers.Authorization != "Bearer tenant-1+https://vault.azure.net/.default")
        {
            http.Response.Headers.WWWAuthenticate = $"Bearer authorization=\"{Url}/tenant-1\", resource=\"https://vault.azure.net\"";
            return Error(401, "Unauthorized");
        }
        if (Failure is var (status, code))
            return Error(status, code);

        var name = http.Request.Path.Value.Split('/')[2];
        if (HttpMethods.IsPut(http.Request.Method))
            Secrets[name] = (string)(await JsonNode.ParseAsync(http.Request.Body))["value"];
        return Secrets.TryGetValue(name, out var value)
            ? (200, new { value, id = $"{Url}/secrets/{name}/{Guid.NewGuid():N}" })
            : Error(404, "SecretNotFound");
    }

    private static (int, object) Error(int status, string code) => (status, new { error = new { code, message = code } });
}
