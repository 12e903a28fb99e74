using System.Diagnostics;

namespace Finova.Core.Foundation;

/// <summary>A decision that waits for its partition, and the caller who waits for its commit.</summary>
internal abstract class Command(string[] reads)
{
    /// <summary>Someone is waiting for the answer to a request, so it goes ahead of the workers' commands.</summary>
    public bool IsUrgent { get; init; }

    /// <summary>Rows that it will read. Those of one fold are fetched side by side.</summary>
    public string[] Reads => reads;

    /// <summary>Gives whether its changes are to be kept.</summary>
    public abstract Task<bool> DecideAsync(Transaction transaction);

    /// <summary>Hands the caller the outcome of the last run.</summary>
    public abstract void Complete();

    public abstract void Fail(Exception error);
}

internal sealed class Command<T>(Func<Transaction, Task<Result<T>>> decide, string[] reads) : Command(reads)
{
    private readonly TaskCompletionSource<(Result<T>, StartedJobs)> _committed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Activity? _span = Activity.Current;
    private (Result<T> Result, StartedJobs Jobs) _outcome;
    private Exception? _error;

    public Task<(Result<T> Result, StartedJobs Jobs)> Committed => _committed.Task;

    public override async Task<bool> DecideAsync(Transaction transaction)
    {
        // It runs on behalf of its own caller, not of whoever happened to start the lane.
        Activity.Current = _span;
        _error = null;
        try
        {
            var result = await decide(transaction);
            // Storage would refuse the whole commit for it, and with it the other commands.
            if (result.Refusal is null && transaction.Changes.HasOversizedRow) result = Refusal.TooLargeToStore;
            _outcome = (result, result.Refusal is null ? transaction.End() : StartedJobs.None);
            return result.Refusal is null;
        }
        catch (Exception error)
        {
            // One command's fault must not fail those folded with it.
            _error = error;
            return false;
        }
    }

    public override void Complete()
    {
        if (_error is null) _committed.SetResult(_outcome);
        else Fail(_error);
    }

    public override void Fail(Exception error) => _committed.TrySetException(error);
}
