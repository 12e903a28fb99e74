using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Local.Sandbox;

internal sealed record SandboxKeys(string TestKey, string LiveKey);

/// <summary>Opens accounts with no sign-up: floors of zero, and a key with every scope for each mode.</summary>
internal sealed class SandboxAccounts(AccountActions accounts, KeyActions keys, Entropy entropy)
{
    public async Task<SandboxKeys> OpenAsync(string name)
    {
        var account = await accounts.OpenAsync(name, Terms.Zero, Operation.Once(entropy));
        return new(await KeyAsync(account.Id, Mode.Test), await KeyAsync(account.Id, Mode.Live));
    }

    /// <summary>A caller with every scope, good for one operation.</summary>
    public Caller Owner(AccountId account, Mode mode) => new(new Realm(account, mode), Scope.All, Operation.Once(entropy));

    private async Task<string> KeyAsync(AccountId account, Mode mode)
    {
        var request = new NewApiKey { Name = $"Sandbox {mode.Name()} key", Env = mode, Scopes = [.. Scope.All] };
        return (await keys.CreateAsync(Owner(account, mode), request)).Value.Key!;
    }
}
