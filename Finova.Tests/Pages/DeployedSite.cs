using System.Net;
using Finova.Core.Foundation;
using Finova.Functions;
using Finova.Functions.Http;
using Finova.Tests.Support;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace Finova.Tests.Pages;

/// <summary>
/// The pages as they are deployed, in this process and over the shared runner's storage. Beem is a loopback server,
/// and a test may move the clock and choose the next code.
/// </summary>
public sealed class DeployedSite : IAsyncLifetime
{
    public const string Accepted =
        """{"successful":true,"request_id":67,"code":100,"message":"Message Submitted Successfully","valid":1,"invalid":0,"duplicates":0}""";

    private readonly ChosenEntropy _entropy = new();
    private WebApplication _app;
    private IEndpointRouteBuilder _routes;

    public Receiver Beem { get; private set; }

    public Uri Url => new(_app.Urls.Single());

    public TimeSpan Lead { get; set; }

    public IEnumerable<RouteEndpoint> Routes => _routes.DataSources.SelectMany(source => source.Endpoints).Cast<RouteEndpoint>();

    public string LastCode => Person.CodeIn(Beem.Requests[^1].Json["message"]);

    public void ChooseCode(ulong? code) => _entropy.Code = code;

    public void BeemAnswers(int status, string body) => Beem.Script = (_, http) =>
    {
        http.Response.StatusCode = status;
        return http.Response.WriteAsync(body);
    };

    public async Task InitializeAsync()
    {
        var runner = await SharedRunner.GetProcessAsync();
        Beem = await Receiver.StartAsync();
        var settings = new ConfigurationBuilder().AddInMemoryCollection(new Dictionary<string, string>
        {
            ["Finova:Storage:ConnectionString"] = runner.ConnectionString,
            ["Finova:Vault:File"] = Path.Combine(runner.DataFolder, "secrets.json"),
            ["Finova:RateLimit:UnsignedPerMinute"] = "10000",
            ["Finova:Beem:Url"] = Beem.Url,
            ["Finova:Beem:ApiKey"] = "beem-key",
            ["Finova:Beem:SecretKey"] = "beem-secret",
            ["Finova:Beem:SenderName"] = "FINOVA",
        }).Build();
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        builder.Services.AddSingleton<Entropy>(_entropy).AddSingleton(new Clock(TimeProvider.System, lead: () => Lead))
            .AddSingleton(new ExtraRoutes(routes => _routes = routes)).AddFinova(settings, Hosting.Deployed);
        _app = builder.Build();
        _app.Run(_app.Services.GetRequiredService<WebPipeline>().HandleAsync);
        await _app.StartAsync();
    }

    public async Task DisposeAsync()
    {
        await _app.DisposeAsync();
        await Beem.DisposeAsync();
    }

    /// <summary>A code is made from eight bytes.</summary>
    private sealed class ChosenEntropy : Entropy
    {
        public ulong? Code { get; set; }

        public override byte[] Bytes(int count) => count == 8 && Code is { } code ? BitConverter.GetBytes(code) : base.Bytes(count);
    }
}
