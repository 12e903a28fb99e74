using Azure;
using Azure.Security.KeyVault.Secrets;
using Finova.Core.Foundation;

namespace Finova.Functions.Adapters;

/// <summary>Azure Key Vault. Every call reaches the service: caching is the caller's job.</summary>
public sealed class KeyVault(SecretClient client) : IVault
{
    /// <summary>Longer than storage gets, because the first call also meets a challenge and fetches a token.</summary>
    private static readonly TimeSpan Deadline = TimeSpan.FromSeconds(10);

    public async Task<string?> ReadAsync(string name)
    {
        SecretName.Check(name);
        using var deadline = new CancellationTokenSource(Deadline);
        try
        {
            return (await client.GetSecretAsync(name, cancellationToken: deadline.Token)).Value.Value;
        }
        catch (RequestFailedException error) when (error.ErrorCode is "SecretNotFound")
        {
            return null;
        }
        catch (Exception error) when (Outage.Caused(error))
        {
            throw Unavailable(error);
        }
    }

    public async Task WriteAsync(string name, string value)
    {
        SecretName.Check(name);
        using var deadline = new CancellationTokenSource(Deadline);
        try
        {
            await client.SetSecretAsync(name, value, deadline.Token);
        }
        catch (Exception error) when (Outage.Caused(error))
        {
            throw Unavailable(error);
        }
    }

    private static UnavailableException Unavailable(Exception error) => new("Key Vault is unavailable.", error);
}
