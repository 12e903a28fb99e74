namespace Finova.Core.Foundation;

/// <summary>What the local runner may do and the deployed app may not. Chosen in code, so no setting can turn it on.</summary>
/// <param name="IsLocal">
/// Receivers may be plain HTTP on private addresses, and unconfigured providers are simulated in live mode too.
/// </param>
public sealed record Hosting(bool IsLocal)
{
    public static readonly Hosting Deployed = new(IsLocal: false);
    public static readonly Hosting Local = new(IsLocal: true);
}
