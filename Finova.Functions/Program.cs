using Finova.Core.Foundation;
using Finova.Functions;
using Microsoft.Azure.Functions.Worker.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

var builder = FunctionsApplication.CreateBuilder(args);
if (!SettingsLoader.Load(builder.Configuration, Hosting.Deployed).IsOk(out var settings, out var refusal))
{
    Console.Error.WriteLine(refusal.Message);
    return 1;
}

builder.ConfigureFunctionsWebApplication();
builder.Services.AddFinova(builder.Configuration, Hosting.Deployed);
builder.Services.AddHostedService<BackgroundDrain>();
builder.AddMonitoring(settings);
await builder.Build().RunAsync();
return 0;
