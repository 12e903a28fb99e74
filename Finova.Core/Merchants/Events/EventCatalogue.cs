using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

/// <param name="Name">Like <c>object.state</c>. It is a promise: never change one.</param>
/// <param name="View">What its <c>object</c> is.</param>
public sealed record EventType(string Name, string Description, Type View)
{
    public static IEnumerable<EventType> Of<TView>(string kind, params (string State, string Description)[] states) =>
        states.Select(one => new EventType($"{kind}.{one.State}", one.Description, typeof(TView)));
}

public sealed record EventTypeView(string Name, string Description);

/// <summary>A feature's events. A class that implements this is in the catalogue, with no further step.</summary>
public interface IEventGroup
{
    /// <summary>Its place in the published list. By default it goes last.</summary>
    int Position => int.MaxValue;

    IEnumerable<EventType> Events { get; }
}

/// <summary>Every event that an endpoint can subscribe to.</summary>
public static class EventCatalogue
{
    public static readonly IReadOnlyList<EventType> All =
    [
        .. from type in typeof(IEventGroup).Assembly.GetTypes()
           where type.IsClass && type.IsAssignableTo(typeof(IEventGroup))
           let feature = (IEventGroup)Activator.CreateInstance(type)!
           orderby feature.Position, type.Name
           from one in feature.Events
           select one,
    ];

    public static Page<EventTypeView> Page() =>
        new([.. All.Select(type => new EventTypeView(type.Name, type.Description))], NextCursor: null);
}
