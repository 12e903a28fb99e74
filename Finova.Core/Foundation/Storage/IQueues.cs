namespace Finova.Core.Foundation;

/// <summary>Messages are prompts that carry ids. They may repeat or be lost, because the tables hold the truth.</summary>
public interface IQueues
{
    /// <param name="delay">How long the message stays hidden. Azure counts this in whole seconds, so it may be rounded up.</param>
    /// <exception cref="UnavailableException">The message may or may not have been queued.</exception>
    Task SendAsync(string queue, string text, TimeSpan delay = default);

    /// <summary>Roughly how many messages wait.</summary>
    Task<int> CountAsync(string queue);
}

/// <summary>On Azure each queue's function has instances of its own, so a backlog on one queue delays no other.</summary>
public static class QueueNames
{
    public const string Notifications = "notifications";

    /// <summary>Live work on the books, and webhooks to receivers that answer promptly.</summary>
    public const string Jobs = "jobs";

    /// <summary>Live work that waits on a provider: messages, status queries and TRA.</summary>
    public const string ProviderJobs = "provider-jobs";

    /// <summary>All work in test mode, and webhooks to receivers that are slow.</summary>
    public const string LowPriorityJobs = "low-priority-jobs";

    public const string PoisonSuffix = "-poison";

    public static readonly IReadOnlyList<string> All = [Notifications, Jobs, ProviderJobs, LowPriorityJobs];
}
