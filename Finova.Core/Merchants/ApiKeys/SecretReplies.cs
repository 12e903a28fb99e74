using System.Text.Json;
using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

/// <summary>
/// Keys share an account's idempotency keys. So a reply that holds a secret is replayed only to one that could make it now.
/// </summary>
[Service]
public sealed class SecretReplies(KeyActions keys, AppActions apps)
{
    public async Task<Refusal?> WhyNotShownAsync(Caller caller, byte[] body)
    {
        var reply = JsonElement.Parse(body);
        if (reply.TryGetProperty("key", out _) && reply.TryGetProperty("api_key", out var made))
        {
            return (await keys.FindAsync(caller, made.GetProperty("id").GetString()!)).IsOk(out var key, out var absent)
                ? KeyActions.WhyNotMadeBy(caller, key.Mode, key.Scopes, key.EntityIds, key.ExpiresAt)
                : absent;
        }

        if (caller.Realm.IsLive || !reply.TryGetProperty("webhook_secret", out _) || !reply.TryGetProperty("app", out var shown))
            return null;
        var found = await apps.FindAsync(caller.Account, new MerchantId(shown.GetProperty("app_id").GetString()!));
        return found.IsOk(out var app, out _) && app.IsLive ? AppActions.NeedsLiveKey : null;
    }
}
