using Finova.Core.Foundation;
using Finova.Functions;
using Finova.Functions.Adapters;
using Finova.Local.Emulator;
using Finova.Local.Sandbox;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace Finova.Local.Commands;

/// <summary>The app's own services over the storage that a command was given. No trigger runs, and no provider is set up.</summary>
internal sealed class Ledger : IAsyncDisposable
{
    private readonly ServiceProvider _services;
    private readonly DataFolder? _folder;
    private readonly Azurite? _emulator;
    private readonly ClockLead? _lead;

    /// <param name="folder">Supplies the business clock and the vault. Without it there is real time, and no vault.</param>
    public Ledger(StorageClients clients, DataFolder? folder = null, Azurite? emulator = null)
    {
        (_folder, _emulator, _lead) = (folder, emulator, folder is null ? null : new ClockLead(folder));
        var configuration = new ConfigurationBuilder()
            .AddInMemoryCollection([new("Finova:Vault:File", folder?.PathOf("secrets.json"))]).Build();
        _services = new ServiceCollection().AddLogging(LocalApp.AddWarnings)
            .AddSingleton(clients).AddSingleton(new Clock(TimeProvider.System, lead: _lead is null ? null : _lead.Read))
            .AddFinova(configuration, Hosting.Local).BuildServiceProvider();
    }

    public T Get<T>() where T : notnull => _services.GetRequiredService<T>();

    public async ValueTask DisposeAsync()
    {
        await Get<Background>().DrainAsync();
        await _services.DisposeAsync();
        if (_emulator is not null)
            await _emulator.DisposeAsync();
        _lead?.Dispose();
        _folder?.Dispose();
    }
}
