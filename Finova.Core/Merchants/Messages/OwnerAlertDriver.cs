using Finova.Core.Foundation;
using Microsoft.Extensions.Logging;

namespace Finova.Core.Merchants;

/// <summary>For the platform's own account, it tells all staff.</summary>
/// <param name="Told">The phones that an earlier attempt reached.</param>
[StoredAs("tell_owners")]
public sealed record TellOwners(AccountId Account, string Text, int Attempts = 0, IReadOnlyList<PhoneNumber>? Told = null) : Job
{
    /// <summary>It goes to phones that were lately replaced, too.</summary>
    public bool IsForFormerPhones { get; init; }

    /// <summary>If many such come together, the later ones go as one.</summary>
    public bool CanBeMerged { get; init; }

    public override JobPace Pace => JobPace.CallsProvider;

    /// <summary>Of a change that a thief inside the account would make.</summary>
    public static TellOwners Warning(AccountId account, string what) =>
        new(account, $"Finova: {what} If this was not your team, contact Finova now.") { CanBeMerged = true };
}

/// <summary>Ends a burst of warnings, with one text for those that were held back.</summary>
[StoredAs("end_warnings")]
public sealed record EndWarnings : Job;

/// <summary>Tells an account's owners of something that a thief inside the account would rather they did not know.</summary>
[Service]
public sealed class OwnerAlertDriver(
    UserActions users, ActivityLog activity, Writer writer, ISms sms, Clock clock, ILogger<OwnerAlertDriver> log)
    : IJobHandler<TellOwners>, IJobHandler<EndWarnings>
{
    private const int MaxAttempts = 7, SentOneByOne = 3;

    public async Task RunAsync(TellOwners job, JobRun run)
    {
        var current = (await users.ListAsync(job.Account)).Where(user => user.Role is Role.Owner or Role.Staff).Select(user => user.Phone);
        var phones = current.OfType<PhoneNumber>().Concat(job.IsForFormerPhones ? await activity.FormerOwnerPhonesAsync(job.Account) : [])
            .Except(job.Told ?? []).ToList();
        if (phones.Count == 0 || (job is { CanBeMerged: true, Attempts: 0 } && await IsHeldBackAsync(job, run.Id)))
        {
            await run.FinishAsync();
            return;
        }

        if (!await run.ClaimAsync(Messenger.LongestSend)) return;
        var failures = await Task.WhenAll(phones.Select(phone => sms.SendAsync(phone, job.Text)));
        var reached = phones.Where((_, index) => failures[index] is null).ToList();
        var isOver = reached.Count == phones.Count;
        if (!isOver) log.LogWarning("The owners of {Account} could not all be told.", job.Account);
        await run.FinishAsync(transaction =>
        {
            var next = job with { Attempts = job.Attempts + 1, Told = [.. job.Told ?? [], .. reached] };
            if (!isOver && next.Attempts < MaxAttempts) run.Repeat(transaction, clock.Grace * next.Attempts, next);
        });
    }

    public Task RunAsync(EndWarnings job, JobRun run) => run.FinishAsync(async transaction =>
    {
        if (await transaction.ReadAsync<Burst>(Burst.RowKey) is { Held: > 0 } burst)
        {
            var text = "Finova: more changes were made to your account "
                + $"({burst.Held}){(burst.HasDestination ? ", a payout destination among them" : "")}. "
                + "See Activity in the dashboard.";
            transaction.Start(new TellOwners(new AccountId(run.Partition.Key), text) { IsForFormerPhones = burst.HasDestination });
        }

        await transaction.RemoveAsync(Burst.RowKey);
    });

    private async Task<bool> IsHeldBackAsync(TellOwners job, Stamp id) =>
        (await writer.WriteAsync<bool>(job.Account.Partition, async transaction =>
        {
            var burst = await transaction.ReadAsync<Burst>(Burst.RowKey);
            if (burst is null) transaction.Schedule(new EndWarnings(), transaction.Now + Tally.Window);
            burst ??= new Burst([], Held: 0, HasDestination: false);
            var isSent = burst.Sent.Contains(id) || burst.Sent.Count < SentOneByOne;
            transaction.Put(Burst.RowKey, isSent
                ? burst with { Sent = [.. burst.Sent.Union([id])] }
                : burst with { Held = burst.Held + 1, HasDestination = burst.HasDestination || job.IsForFormerPhones });
            return !isSent;
        })).Value;

    /// <summary>The warnings of one quarter of an hour.</summary>
    private sealed record Burst(IReadOnlyList<Stamp> Sent, int Held, bool HasDestination)
    {
        public const string RowKey = "warnings";
    }
}
