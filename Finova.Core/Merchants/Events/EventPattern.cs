using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

/// <summary>An event's name, <c>object.*</c> or <c>*</c>. A wildcard also takes in the events of later releases.</summary>
public sealed record EventPattern(string Value) : IText<EventPattern>
{
    /// <summary>One that matches nothing is a slip, and would otherwise fail in silence.</summary>
    public static Result<EventPattern> Parse(string text) =>
        new EventPattern(text) is var pattern && EventCatalogue.All.Any(type => pattern.Matches(type.Name))
            ? pattern
            : Refusal.BadValue("must be names from /v1/webhook-events/, or patterns like settlement.* and *");

    public static EventPattern Restore(string text) => new(text);

    public bool Matches(string name) => Value == "*" || Value == name || Value == $"{name.Split('.')[0]}.*";

    public override string ToString() => Value;
}
