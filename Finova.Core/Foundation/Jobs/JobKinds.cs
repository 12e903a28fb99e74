using System.Reflection;
using System.Text.Json.Serialization.Metadata;
using Microsoft.Extensions.DependencyInjection;

namespace Finova.Core.Foundation;

/// <summary>Finds every kind of job by its attribute, so that no list has to name them.</summary>
public static class JobKinds
{
    public static readonly IReadOnlyDictionary<Type, string> StoredNames = typeof(Job).Assembly.GetTypes()
        .Where(type => type.IsSubclassOf(typeof(Job)))
        .ToDictionary(type => type, type => type.GetCustomAttribute<StoredAsAttribute>()?.Name
            ?? throw new InvalidOperationException($"{type.Name} needs a {nameof(StoredAsAttribute)}."));

    private static readonly Dictionary<Type, Func<IServiceProvider, Job, JobRun, Task>> Handlers = StoredNames.Keys.ToDictionary(
        type => type,
        type => typeof(JobKinds).GetMethod(nameof(RunKindAsync), BindingFlags.NonPublic | BindingFlags.Static)!
            .MakeGenericMethod(type).CreateDelegate<Func<IServiceProvider, Job, JobRun, Task>>());

    internal static Task RunAsync(IServiceProvider services, Job job, JobRun run) => Handlers[job.GetType()](services, job, run);

    /// <summary>Has a stored job carry its kind's name, in a property called <c>job</c>.</summary>
    internal static void Describe(JsonTypeInfo type)
    {
        if (type.Type != typeof(Job)) return;
        type.PolymorphismOptions = new() { TypeDiscriminatorPropertyName = "job" };
        foreach (var (kind, name) in StoredNames) type.PolymorphismOptions.DerivedTypes.Add(new(kind, name));
    }

    private static Task RunKindAsync<TJob>(IServiceProvider services, Job job, JobRun run) where TJob : Job =>
        services.GetRequiredService<IJobHandler<TJob>>().RunAsync((TJob)job, run);
}
