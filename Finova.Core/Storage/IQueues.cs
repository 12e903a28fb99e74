namespace Finova.Core.Storage;

/// <summary>Messages are prompts that carry ids. They may repeat or be lost, because the tables hold the truth.</summary>
public interface IQueues
{
    /// <exception cref="UnavailableException">The message may or may not have been queued.</exception>
    Task SendAsync(string queue, string text);

    /// <summary>Roughly how many messages wait.</summary>
    Task<int> CountAsync(string queue);
}

public static class QueueNames
{
    public const string Notifications = "notifications";
    public const string Jobs = "jobs";
    public const string PoisonSuffix = "-poison";
}
