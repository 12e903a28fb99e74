namespace Finova.Core.Merchants;

/// <summary>Where webhooks go, and the vault's names for the secrets that sign them.</summary>
public sealed record Receiver(
    ReceiverUrl Url, string SecretName, string? PreviousSecretName = null, DateTimeOffset? PreviousValidUntil = null)
{
    /// <summary>The new one first.</summary>
    public string[] SecretNamesAt(DateTimeOffset now) =>
        PreviousSecretName is { } previous && now < PreviousValidUntil ? [SecretName, previous] : [SecretName];

    public Receiver Rotate(string secretName, DateTimeOffset now, TimeSpan overlap) =>
        overlap == TimeSpan.Zero ? new(Url, secretName) : new(Url, secretName, SecretName, now + overlap);
}
