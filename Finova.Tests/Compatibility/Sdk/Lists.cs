namespace Finova.Tests.Compatibility;

internal static class Lists
{
    /// <summary>LINQ's own methods are ambiguous here, because Durable Task brings in System.Linq.Async.</summary>
    public static async Task<List<T>> All<T>(this IAsyncEnumerable<T> list)
    {
        var items = new List<T>();
        await foreach (var item in list)
            items.Add(item);
        return items;
    }
}
