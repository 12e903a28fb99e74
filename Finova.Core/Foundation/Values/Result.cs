using System.Diagnostics.CodeAnalysis;

namespace Finova.Core.Foundation;

/// <summary>A value, or the named reason why there is none.</summary>
public readonly struct Result<T>
{
    private readonly T? _value;

    private Result(T? value, Refusal? refusal) => (_value, Refusal) = (value, refusal);

    public Refusal? Refusal { get; }

    /// <summary>For callers to whom a refusal would be a bug.</summary>
    public T Value => Refusal is null ? _value! : throw new InvalidOperationException($"Refused: {Refusal.Code}. {Refusal.Message}");

    public static implicit operator Result<T>(T value) => new(value, null);

    public static implicit operator Result<T>(Refusal refusal) => new(default, refusal);

    public bool IsOk([MaybeNullWhen(false)] out T value, [NotNullWhen(false)] out Refusal? refusal)
    {
        (value, refusal) = (_value, Refusal);
        return refusal is null;
    }

    public Result<TNext> Map<TNext>(Func<T, TNext> map) => Refusal is { } refusal ? refusal : map(_value!);
}

/// <summary>The result of work that has nothing to give back.</summary>
public readonly record struct Done;
