using Azure.Core;
using Azure.Identity;
using Finova.Core.Foundation;
using Finova.Functions.Adapters;

namespace Finova.Tests.Adapters;

public sealed class KeyVaultTests : IAsyncLifetime
{
    private VaultStandIn _service;
    private KeyVault _vault;

    public async Task InitializeAsync()
    {
        _service = await VaultStandIn.StartAsync();
        _vault = new KeyVault(_service.Client());
    }

    public async Task DisposeAsync() => await _service.DisposeAsync();

    [Fact]
    public async Task A_secret_written_through_the_challenge_is_read_by_another_instance()
    {
        await _vault.WriteAsync("signing-1", "whsec_a+b/c=");
        Assert.Equal("whsec_a+b/c=", _service.Secrets["signing-1"]);
        Assert.Equal("whsec_a+b/c=", await new KeyVault(_service.Client()).ReadAsync("signing-1"));
    }

    [Fact]
    public async Task An_unknown_secret_is_null() => Assert.Null(await _vault.ReadAsync("signing-2"));

    [Theory, InlineData(403, "Forbidden"), InlineData(429, "Throttled"), InlineData(503, "ServiceUnavailable")]
    public async Task A_vault_that_will_not_answer_is_unavailable_and_not_empty(int status, string code)
    {
        _service.Failure = (status, code);
        await Assert.ThrowsAsync<UnavailableException>(() => _vault.ReadAsync("signing-1"));
        var failure = await Assert.ThrowsAsync<UnavailableException>(() => _vault.WriteAsync("signing-1", "whsec_private"));
        Assert.DoesNotContain("whsec_private", failure.ToString());
    }

    [Fact]
    public async Task A_vault_that_is_down_is_unavailable()
    {
        await _service.StopAsync();
        await Assert.ThrowsAsync<UnavailableException>(() => _vault.ReadAsync("signing-1"));
    }

    [Fact]
    public async Task A_credential_that_gets_no_token_is_unavailable()
    {
        var credential = DelegatedTokenCredential.Create((_, _) => throw new CredentialUnavailableException("No identity."));
        await Assert.ThrowsAsync<UnavailableException>(() => new KeyVault(_service.Client(credential)).ReadAsync("signing-1"));
    }
}
