using Finova.Core.Foundation;

namespace Finova.Core.Operations;

/// <summary>
/// Something that staff do which may need a second person. It is stored while it waits, so a kind is a record with a
/// <see cref="StoredAsAttribute"/>, and an <see cref="IStaffPlanner{TAction}"/> says what it does.
/// </summary>
[StoredFamily("action")]
public abstract record StaffAction
{
    /// <summary>The partition that holds what it changes.</summary>
    public abstract Partition Partition { get; }

    /// <summary>The account that it concerns, which is the platform's own if there is no other.</summary>
    public virtual AccountId Concerns => AccountId.Platform;

    /// <summary>The id by which the audit log finds it, if it is about one object.</summary>
    public virtual string? Subject => null;
}

/// <summary>What an action would do now.</summary>
/// <param name="Effects">In money and names. Both people are shown them, and the action is void if they change.</param>
/// <param name="RunAsync">It must do its work once for each operation, however often it is called.</param>
public sealed record Plan(string Title, IReadOnlyList<string> Effects, Func<Operation, Task<Refusal?>> RunAsync)
{
    /// <summary>False if it touches test mode alone, or cannot send money anywhere new.</summary>
    public bool NeedsSecondPerson { get; init; } = true;

    /// <summary>Tells a change to its subject that the effects would not show.</summary>
    public string Revision { get; init; } = "";

    /// <summary>For an action that saves no result: what it asks for is already so.</summary>
    public bool IsDone { get; init; }

    public string Fingerprint => Base32.Hash(string.Join('\n', [Title, Revision, $"{NeedsSecondPerson}", .. Effects]));

    public static Plan Of<T>(string title, IEnumerable<string?> effects, Func<Operation, Task<Result<T>>> run) =>
        new(title, [.. effects.OfType<string>()], async operation => (await run(operation)).Refusal);
}

[Seam]
public interface IStaffPlanner<in TAction> where TAction : StaffAction
{
    /// <summary>Changes nothing. It is asked again inside the transaction that carries the action out.</summary>
    /// <param name="rows">Those of the action's partition. Its subject must be read through them.</param>
    Task<Result<Plan>> PlanAsync(TAction action, IRows rows);
}
