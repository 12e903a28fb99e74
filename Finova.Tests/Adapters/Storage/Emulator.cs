using Finova.Functions.Adapters;
using Finova.Local.Emulator;

namespace Finova.Tests.Adapters;

/// <summary>One Azurite for the storage tests. They run in turn, so a test may delete a table.</summary>
public sealed class Emulator : IAsyncLifetime
{
    private Azurite _azurite;

    public string ConnectionString => _azurite.ConnectionString;

    public StorageClients Clients => StorageClients.FromConnectionString(ConnectionString);

    public TableStore Store => new(Clients.Tables);

    public async Task InitializeAsync() => _azurite = await Azurite.StartAsync(null);

    public async Task DisposeAsync() => await _azurite.DisposeAsync();
}

[CollectionDefinition(nameof(Emulator))]
public sealed class EmulatorCollection : ICollectionFixture<Emulator>;
