using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

[StoredAs("disable_endpoint")]
public sealed record DisableEndpoint(Realm Realm, string EndpointId, DateTimeOffset FailingSince) : Job;

/// <summary>Disables an endpoint that has only failed for three days. It writes only when a run of failures begins or ends.</summary>
[Service]
public sealed class EndpointHealth(Writer writer) : IJobHandler<DisableEndpoint>
{
    private static readonly TimeSpan Patience = TimeSpan.FromDays(3);

    public Task NoteAsync(Realm realm, WebhookEndpoint attempted, bool succeeded) =>
        succeeded == attempted.FailingSince is null ? Task.CompletedTask
        : writer.ChangeAsync(realm.Account.Partition, transaction =>
            EndpointActions.ChangeAsync(transaction, realm, attempted.Id, endpoint =>
            {
                if (succeeded) return endpoint with { FailingSince = null };
                if (endpoint.FailingSince is not null) return endpoint;
                transaction.Schedule(new DisableEndpoint(realm, endpoint.Id, transaction.Now), transaction.Now + Patience);
                return endpoint with { FailingSince = transaction.Now };
            }));

    public Task RunAsync(DisableEndpoint job, JobRun run) => run.FinishAsync(transaction =>
        EndpointActions.ChangeAsync(transaction, job.Realm, job.EndpointId, endpoint =>
        {
            if (endpoint.Status == EndpointStatus.Disabled || endpoint.FailingSince != job.FailingSince) return endpoint;
            transaction.Start(new TellOwners(job.Realm.Account,
                $"Finova: a {job.Realm.Mode.Name()} webhook endpoint of app {endpoint.AppId} has failed for three days, "
                + "and is now disabled. Its events are kept."));
            return endpoint with { Status = EndpointStatus.Disabled };
        }));
}
