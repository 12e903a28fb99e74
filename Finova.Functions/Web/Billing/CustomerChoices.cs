using Finova.Core.Foundation;
using Finova.Core.Products;

namespace Finova.Functions.Web.Billing;

/// <summary>The saved customers that a form offers.</summary>
internal static class CustomerChoices
{
    /// <summary>An older customer is reached from their own page, which chooses them.</summary>
    private const int MaxOffered = 500;

    public static async Task<List<CustomerView>> OfferedAsync(Visit visit, string chosenId)
    {
        var (registry, query) = (visit.Get<CustomerActions>(), new CustomerQuery { Limit = 100 });
        var found = await Lists.AllAsync(query, () => registry.ListAsync(visit.Realm, query)).Take(MaxOffered).ToListAsync();
        if (ObjectId.Parse(chosenId).IsOk(out var id, out _) && (await registry.FindAsync(visit.Realm, id)).IsOk(out var chosen, out _))
            found.Add(chosen.View());
        return [.. found.DistinctBy(one => one.Id).OrderBy(one => one.Name, StringComparer.OrdinalIgnoreCase)];
    }
}
