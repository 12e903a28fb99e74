using System.Reflection;
using System.Text.Json.Serialization.Metadata;
using Microsoft.Extensions.DependencyInjection;

namespace Finova.Core.Foundation;

/// <summary>Finds every kind of job by its attribute, so that no list has to name them.</summary>
public static class JobKinds
{
    public static readonly IReadOnlyDictionary<Type, string> StoredNames = StoredFamilies.KindsOf(typeof(Job));

    private static readonly Dictionary<Type, Func<IServiceProvider, Job, JobRun, Task>> Handlers = StoredNames.Keys.ToDictionary(
        type => type,
        type => typeof(JobKinds).GetMethod(nameof(RunKindAsync), BindingFlags.NonPublic | BindingFlags.Static)!
            .MakeGenericMethod(type).CreateDelegate<Func<IServiceProvider, Job, JobRun, Task>>());

    internal static Task RunAsync(IServiceProvider services, Job job, JobRun run) => Handlers[job.GetType()](services, job, run);

    private static Task RunKindAsync<TJob>(IServiceProvider services, Job job, JobRun run) where TJob : Job =>
        services.GetRequiredService<IJobHandler<TJob>>().RunAsync((TJob)job, run);
}
