using Finova.Core.Foundation;

namespace Finova.Functions.Web;

/// <summary>Makes a form ask first. Unless it is told otherwise, it rehearses the action and shows what that would change.</summary>
/// <param name="Question">The page's title.</param>
public sealed record Confirmation(string Question, string Warning)
{
    public const string Field = "confirmed";

    /// <summary>Names what the action is about. An action needs this unless all that it changes is one <c>WriteOnceAsync</c>.</summary>
    public Func<Visit, Task<string>>? DescribeAsync { get; init; }

    /// <summary>Whether this post needs an SMS code from the last ten minutes.</summary>
    public Func<Visit, Task<bool>> NeedsCodeAsync { get; init; } = _ => Task.FromResult(false);

    /// <summary>It asks nothing of someone who needs no code.</summary>
    public bool IsOnlyForCode { get; init; }

    private Func<Visit, Task<Result<Asking>>>? OwnAskingAsync { get; init; }

    /// <summary>For an action that works out its own question.</summary>
    public static Confirmation Own(Func<Visit, Task<Result<Asking>>> askAsync) => new("", "") { OwnAskingAsync = askAsync };

    /// <param name="when">By default, always.</param>
    public static Confirmation ByCode(string what, Func<Visit, Task<bool>>? when = null) =>
        new("Confirm that it is you", "The account's owners are told.")
        {
            DescribeAsync = _ => Task.FromResult(what),
            NeedsCodeAsync = when ?? (_ => Task.FromResult(true)),
            IsOnlyForCode = true,
        };

    /// <summary>Gives the page that asks, or the refusal that the action would get.</summary>
    public async Task<Result<Asking>> AskAsync(Visit visit, Func<Visit, Task<Result<Outcome>>> act)
    {
        if (OwnAskingAsync is not null) return await OwnAskingAsync(visit);
        if (DescribeAsync is not null) return new Asking(this, [await DescribeAsync(visit)], []);
        var rehearsal = visit.Operation.Rehearsal = new Rehearsal();
        var refusal = (await act(visit)).Refusal ?? throw new InvalidOperationException($"{visit.Path} cannot be rehearsed.");
        if (refusal != Rehearsal.Ended) return refusal;
        return new Asking(this, Effects.Of(rehearsal.Changes),
            [.. rehearsal.Changes.Select(change => Sight.OfRow(change.Key, change.Before)).OfType<Sight>()]);
    }
}
