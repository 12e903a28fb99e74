using Microsoft.Extensions.Logging;

namespace Finova.Core.Messages;

/// <summary>Tells an account's owners of something that a thief inside the account would rather they did not know.</summary>
public sealed class OwnerAlerts(UserRegistry users, ISms sms, Writer writer, ILogger<OwnerAlerts> log)
{
    private const int MaxTries = 6;

    public async Task RunAsync(Partition partition, TellOwners job, ScheduledJob scheduled)
    {
        var owners = (await users.ListAsync(job.Account)).Where(user => user is { Role: Role.Owner, Phone: not null });
        var failures = (await Task.WhenAll(owners.Select(owner => sms.SendAsync(owner.Phone!, job.Text)))).OfType<Refusal>().ToList();
        if (failures.Count > 0) log.LogWarning("The owners of {Account} could not all be told: {Reason}", job.Account, failures[0].Message);
        if (failures.Count == 0 || scheduled.Tries >= MaxTries)
            await writer.ChangeAsync(partition, transaction => transaction.FinishAsync(scheduled));
    }
}
