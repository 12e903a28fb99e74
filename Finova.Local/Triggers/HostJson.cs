using Azure.Storage.Queues;
using Microsoft.Extensions.Configuration;

namespace Finova.Local.Triggers;

/// <summary>The part of host.json that the runner obeys. Each default is the Functions host's own.</summary>
internal sealed record HostJson
{
    public QueueSettings Queues { get; init; } = new();

    public DurableSettings DurableTask { get; init; } = new();

    public static HostJson Load() =>
        new ConfigurationBuilder().AddJsonFile(Path.Combine(AppContext.BaseDirectory, "host.json")).Build()
            .GetRequiredSection("extensions").Get<HostJson>()!;
}

internal sealed record QueueSettings
{
    public QueueMessageEncoding MessageEncoding { get; init; } = QueueMessageEncoding.Base64;

    public int BatchSize { get; init; } = 16;

    /// <summary>The next batch is fetched once no more than this many messages are being worked on.</summary>
    public int NewBatchThreshold { get; init; } = 8;

    /// <summary>The wait before a message that failed is tried again.</summary>
    public TimeSpan VisibilityTimeout { get; init; } = TimeSpan.Zero;

    public int MaxDequeueCount { get; init; } = 5;

    public TimeSpan MaxPollingInterval { get; init; } = TimeSpan.FromMinutes(1);
}

internal sealed record DurableSettings
{
    public string HubName { get; init; } = "TestHubName";

    public string DefaultVersion { get; init; } = "";

    public int MaxConcurrentActivityFunctions { get; init; } = 10 * Environment.ProcessorCount;
}
