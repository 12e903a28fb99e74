using Finova.Core.Foundation;
using Microsoft.Extensions.Logging;

namespace Finova.Core.Merchants;

/// <param name="Told">The phones that an earlier attempt reached.</param>
[StoredAs("tell_owners")]
public sealed record TellOwners(AccountId Account, string Text, int Attempts = 0, IReadOnlyList<PhoneNumber>? Told = null) : Job
{
    public override JobPace Pace => JobPace.CallsProvider;
}

/// <summary>Tells an account's owners of something that a thief inside the account would rather they did not know.</summary>
[Service]
public sealed class OwnerAlertDriver(UserActions users, ISms sms, Clock clock, ILogger<OwnerAlertDriver> log) : IJobHandler<TellOwners>
{
    private const int MaxAttempts = 7;

    public async Task RunAsync(TellOwners job, JobRun run)
    {
        var phones = (await users.ListAsync(job.Account))
            .Where(user => user.Role == Role.Owner).Select(owner => owner.Phone).OfType<PhoneNumber>().Except(job.Told ?? []).ToList();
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
}
