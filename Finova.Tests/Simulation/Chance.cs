using Finova.Core.Foundation;

namespace Finova.Tests.Simulation;

/// <summary>Every choice in a run, from its seed.</summary>
public sealed class Chance(int seed) : Entropy
{
    private readonly Random _random = new(seed);

    public override byte[] Bytes(int count)
    {
        var bytes = new byte[count];
        _random.NextBytes(bytes);
        return bytes;
    }

    public bool Of(double probability) => _random.NextDouble() < probability;

    public int Below(int limit) => _random.Next(limit);

    public double Between(double low, double high) => low + (_random.NextDouble() * (high - low));

    public T Pick<T>(params IReadOnlyList<T> choices) => choices[_random.Next(choices.Count)];
}

/// <summary>How often each thing goes wrong. Each run has its own mix, with some kinds off, since one fault can hide another.</summary>
public sealed record Faults(
    double Death, double Refusal, double LostReply, double EmptyPage, double Messages, double Vault, double Outsiders, double SkewSeconds)
{
    public static readonly Faults None = new(0, 0, 0, 0, 0, 0, 0, 0);

    /// <summary>Nothing goes wrong, but providers and receivers take seconds to answer, and queues have backlogs.</summary>
    public static readonly Faults OnlySlow = None with { IsSlow = true };

    public bool IsSlow { get; init; }

    public static Faults Draw(Chance chance) => new(
        chance.Pick(0, 0.002, 0.01), chance.Pick(0, 0.01, 0.08), chance.Pick(0, 0.02, 0.1), chance.Pick(0, 0.3), chance.Pick(0, 0.1, 0.4),
        chance.Pick(0, 0.1, 0.6), chance.Pick(0, 0.2, 0.6), chance.Pick(0, 2, 40));
}
