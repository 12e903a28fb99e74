namespace Finova.Core.Foundation;

/// <summary>
/// Work that a commit leaves to be done, stored in that same commit. A kind of job is a record with a <see cref="StoredAsAttribute"/>,
/// beside the class that handles it. A job may run more than once, and is run until its handler finishes it.
/// </summary>
[StoredFamily("job")]
public abstract record Job
{
    /// <summary>The longest that a <see cref="JobPace.Brief"/> job waits for anyone else's server.</summary>
    public static readonly TimeSpan BriefCall = TimeSpan.FromSeconds(10);

    public virtual JobPace Pace => JobPace.Ordinary;

    /// <summary>Jobs are named in logs and cases, and their fields may hold personal data.</summary>
    public sealed override string ToString() => GetType().Name;
}

/// <summary>Decides who runs a job, so that slow work never stands in front of quick work.</summary>
public enum JobPace
{
    Ordinary,

    /// <summary>The worker that books a payment may run it at once, which saves a queue message and an alarm.</summary>
    Brief,

    CallsProvider,
    LowPriority,
}

[Seam]
public interface IJobHandler<in TJob> where TJob : Job
{
    /// <summary>Must end with <see cref="JobRun.FinishAsync(Func{Transaction, Task}, string[])"/>, or throw to be tried again.</summary>
    Task RunAsync(TJob job, JobRun run);
}
