using System.Reflection;
using DurableTask.AzureStorage;
using DurableTask.Core;
using Finova.Core.Foundation;
using Finova.Core.Products;
using Finova.Local.Triggers;
using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask;
using Microsoft.DurableTask.Client;
using Microsoft.DurableTask.Worker;
using Microsoft.DurableTask.Worker.Shims;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Finova.Local.Durable;

/// <summary>Runs the app's orchestrators and activities on the storage provider that lies beneath Durable Functions.</summary>
internal sealed class TaskHub : IDisposable
{
    private readonly TaskHubWorker _worker;
    private readonly DurableTaskShimFactory _shims;

    public TaskHub(string connectionString, DurableSettings settings, ILoggerFactory logs)
    {
        // Azure's defaults are tens of seconds to minutes. These let another runner take over from a killed one in seconds.
        var storage = new AzureStorageOrchestrationService(new AzureStorageOrchestrationServiceSettings
        {
            StorageAccountClientProvider = new StorageAccountClientProvider(connectionString),
            TaskHubName = settings.HubName,
            WorkerId = $"runner-{Guid.NewGuid():N}",
            MaxConcurrentTaskActivityWorkItems = settings.MaxConcurrentActivityFunctions,
            ThrowExceptionOnInvalidDedupeStatus = true,
            PartitionCount = 1,
            UseAppLease = false,
            UseTablePartitionManagement = true,
            LeaseAcquireInterval = TimeSpan.FromSeconds(1),
            LeaseRenewInterval = TimeSpan.FromSeconds(1),
            LeaseInterval = TimeSpan.FromSeconds(4),
            ControlQueueVisibilityTimeout = TimeSpan.FromSeconds(6),

            // The framework renews a running activity's message every five seconds, so this cannot be much shorter.
            WorkItemQueueVisibilityTimeout = TimeSpan.FromSeconds(8),
            MaxQueuePollingInterval = TimeSpan.FromMilliseconds(200),
            LoggerFactory = logs,
        });
        _worker = new TaskHubWorker(
            PromptRecovery.Around(storage), new AnyVersion<TaskOrchestration>(), new AnyVersion<TaskActivity>(), logs)
        {
            ErrorPropagationMode = ErrorPropagationMode.UseFailureDetails,
        };
        _shims = new DurableTaskShimFactory(new DurableTaskWorkerOptions(), logs);
        Client = new HubClient(storage, settings.DefaultVersion);
    }

    public DurableTaskClient Client { get; }

    public Task StartAsync(Assembly functions, IServiceProvider services)
    {
        foreach (var orchestrator in Function<OrchestrationTriggerAttribute>.AllIn(functions))
        {
            _worker.AddTaskOrchestrations(new Creator<TaskOrchestration>(
                orchestrator.Name, () => _shims.CreateOrchestration(orchestrator.Name, new Orchestrator(orchestrator))));
        }

        foreach (var activity in Function<ActivityTriggerAttribute>.AllIn(functions))
        {
            _worker.AddTaskActivities(new Creator<TaskActivity>(
                activity.Name, () => _shims.CreateActivity(activity.Name, new Activity(activity, services))));
        }

        return _worker.StartAsync();
    }

    public Task StopAsync() => _worker.StopAsync();

    public void Dispose() => _worker.Dispose();

    private sealed class Orchestrator(Function<OrchestrationTriggerAttribute> function) : ITaskOrchestrator
    {
        // The method's signature does not say, and the shim needs to know. Finova starts every orchestration with a string.
        public Type InputType => typeof(string);

        public Type OutputType => function.OutputType;

        public async Task<object?> RunAsync(TaskOrchestrationContext context, object? input)
        {
            try
            {
                return await function.CallAsync(target: null, context);
            }
            catch (Exception failure)
            {
                // The framework records this only in the instance's history, where nobody would see it.
                context.CreateReplaySafeLogger<TaskHub>().LogWarning(failure, "Orchestration {Instance} failed.", context.InstanceId);
                throw;
            }
        }
    }

    private sealed class Activity(Function<ActivityTriggerAttribute> function, IServiceProvider services) : ITaskActivity
    {
        public Type InputType => function.Input.ParameterType;

        public Type OutputType => function.OutputType;

        public async Task<object?> RunAsync(TaskActivityContext context, object? input)
        {
            try
            {
                return await function.InvokeAsync(services, input);
            }
            catch (Exception failure)
            {
                services.GetRequiredService<ILogger<TaskHub>>().FunctionFailed(function.Name, failure);
                throw;
            }
        }
    }

    private sealed class Creator<T> : ObjectCreator<T>
    {
        private readonly Func<T> _create;

        public Creator(string name, Func<T> create) => (Name, _create) = (name, create);

        public override T Create() => _create();
    }

    /// <summary>As in Durable Functions, one method serves every version of its name, and branches on the context's version.</summary>
    private sealed class AnyVersion<T> : INameVersionObjectManager<T>
        where T : class
    {
        private readonly Dictionary<string, ObjectCreator<T>> _creators = new(StringComparer.OrdinalIgnoreCase);

        public void Add(ObjectCreator<T> creator) => _creators.Add(creator.Name, creator);

        public T? GetObject(string name, string? version) => _creators.GetValueOrDefault(name)?.Create();
    }
}
