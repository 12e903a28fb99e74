namespace Finova.Tests.Support;

public static class Streams
{
    /// <summary>Two libraries here offer <c>ToAsyncEnumerable</c>, so neither's can be called.</summary>
    public static async IAsyncEnumerable<T> Of<T>(IEnumerable<T> items)
    {
        foreach (var item in items) yield return item;
    }
}
