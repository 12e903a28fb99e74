using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

/// <summary>An account's endpoints in one mode are one row, so that finding who wants an event is one read.</summary>
[Service]
public sealed class EndpointActions(Writer writer, SharedReads reads, SecretCache secrets, Hosting hosting)
{
    /// <summary>An event's webhooks must fit one commit, and the endpoints one row.</summary>
    private const int MaxPerApp = 16, MaxPerRealm = 40;

    private static readonly Refusal Absent = Refusal.NotFound("webhook endpoint");

    public async Task<IReadOnlyList<WebhookEndpoint>> OfAsync(Realm realm) =>
        await reads.ReadAsync<WebhookEndpoint[]>(realm.Account.Partition, RowKeyOf(realm)) ?? [];

    public async Task<WebhookEndpoint?> FindAsync(Realm realm, string id) =>
        (await OfAsync(realm)).FirstOrDefault(endpoint => endpoint.Id == id);

    public async Task<Result<WebhookEndpointReply>> GetAsync(Realm realm, string id) =>
        await FindAsync(realm, id) is { } found ? new WebhookEndpointReply(found.View(realm)) : Absent;

    public async Task<Page<WebhookEndpointView>> ListAsync(Realm realm, WebhookEndpointQuery query) =>
        query.PageOf(await OfAsync(realm), endpoint => (query.AppId ?? endpoint.AppId) == endpoint.AppId)
            .Map(endpoint => endpoint.View(realm));

    public async Task<Result<WebhookEndpointReply>> CreateAsync(Caller caller, NewWebhookEndpoint request)
    {
        if (caller.WhyNotForWholeAccount is { } limited) return limited;
        if (request.Url.ProblemOn(hosting) is { } problem) return Refusal.BadField("url", problem);
        var secret = SigningSecret.Of(caller.Operation, "endpoint");
        var created = await writer.WriteOnceAsync<WebhookEndpoint>(caller.Account.Partition, caller.Operation, StoreAsync,
            async transaction =>
        {
            if (await transaction.ReadAsync<App>(App.RowKeyOf(request.AppId)) is not { } app) return Refusal.NotFound("app");
            var all = await transaction.ReadAsync<WebhookEndpoint[]>(RowKeyOf(caller.Realm)) ?? [];
            if (all.Length >= MaxPerRealm || all.Count(endpoint => endpoint.AppId == app.Id) >= MaxPerApp)
            {
                return Refusal.Invalid("too_many_endpoints",
                    $"Each mode may have {MaxPerApp} webhook endpoints for an app, and {MaxPerRealm} for the account.");
            }

            var made = new WebhookEndpoint(transaction.NewStamp(), app.Id, new Receiver(request.Url, secret.VaultName),
                [.. request.Events.Distinct()], request.Metadata ?? Metadata.Empty);
            transaction.Put<WebhookEndpoint[]>(RowKeyOf(caller.Realm), [.. all, made]);
            Note(transaction, caller, "created", before: null, made);
            return made;
        });
        return created.Map(endpoint => new WebhookEndpointReply(endpoint.View(caller.Realm), secret.Text));

        Task<Refusal?> StoreAsync() => SigningSecret.StoreAsync(secrets, secret);
    }

    public async Task<Result<WebhookEndpointReply>> UpdateAsync(Caller caller, string id, WebhookEndpointChanges changes) =>
        changes.Url?.ProblemOn(hosting) is { } problem
            ? Refusal.BadField("url", problem)
            : await ChangeAsync(caller, id, "updated", secret: null, (_, endpoint) => endpoint with
            {
                Receiver = endpoint.Receiver with { Url = changes.Url ?? endpoint.Receiver.Url },
                Events = [.. (changes.Events ?? endpoint.Events).Distinct()],
                Status = changes.Status ?? endpoint.Status,
                Metadata = changes.Has(nameof(changes.Metadata)) ? changes.Metadata ?? Metadata.Empty : endpoint.Metadata,
                // A new address, or a fresh start, gets its own three days.
                FailingSince = changes is { Url: null, Status: not EndpointStatus.Enabled } ? endpoint.FailingSince : null,
            });

    public async Task<Result<WebhookEndpointReply>> RotateSecretAsync(Caller caller, string id, SecretRotation rotation)
    {
        var secret = SigningSecret.Of(caller.Operation, "endpoint");
        var rotated = await ChangeAsync(caller, id, "secret_rotated", secret, (transaction, endpoint) =>
            endpoint with { Receiver = endpoint.Receiver.Rotate(secret.VaultName, transaction.Now, rotation.Overlap) });
        return rotated.Map(reply => reply with { WebhookSecret = secret.Text });
    }

    /// <summary>Its webhooks that are still pending end as skipped.</summary>
    public Task<Result<WebhookEndpointReply>> DeleteAsync(Caller caller, string id) =>
        ChangeAsync(caller, id, "deleted", secret: null, (_, _) => null);

    /// <param name="change">Gives null to remove it.</param>
    internal static async Task<Result<WebhookEndpoint>> ChangeAsync(
        Transaction transaction, Realm realm, string id, Func<WebhookEndpoint, WebhookEndpoint?> change)
    {
        var all = await transaction.ReadAsync<WebhookEndpoint[]>(RowKeyOf(realm)) ?? [];
        if (all.FirstOrDefault(endpoint => endpoint.Id == id) is not { } found) return Absent;
        var changed = change(found);
        transaction.Put(RowKeyOf(realm),
            all.Select(endpoint => endpoint.Id == id ? changed : endpoint).OfType<WebhookEndpoint>().ToArray());
        return changed ?? found with { Status = EndpointStatus.Disabled };
    }

    private static string RowKeyOf(Realm realm) => $"endpoints:{realm.Mode.Name()}";

    private static void Note(Transaction transaction, Caller caller, string what, WebhookEndpoint? before, WebhookEndpoint? after)
    {
        var record = ActivityLog.Describe(transaction, caller.Operation.By, caller.Account, $"webhook_endpoint.{what}",
            (after ?? before)!.Id,
            before?.View(caller.Realm), after?.View(caller.Realm));
        ActivityLog.Add(transaction, record with { IsLiveOnly = caller.Realm.IsLive });
    }

    private async Task<Result<WebhookEndpointReply>> ChangeAsync(
        Caller caller, string id, string what, SigningSecret? secret, Func<Transaction, WebhookEndpoint, WebhookEndpoint?> change)
    {
        if (caller.WhyNotForWholeAccount is { } limited) return limited;
        var changed = await writer.WriteOnceAsync(
            caller.Account.Partition, caller.Operation, () => SigningSecret.StoreAsync(secrets, secret), transaction =>
                ChangeAsync(transaction, caller.Realm, id, before =>
                {
                    var after = change(transaction, before);
                    Note(transaction, caller, what, before, after);
                    return after;
                }));
        return changed.Map(endpoint => new WebhookEndpointReply(endpoint.View(caller.Realm)));
    }
}
