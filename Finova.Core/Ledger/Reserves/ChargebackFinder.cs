using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

[Service]
public sealed class ChargebackFinder(Lists lists, EntityActions entities)
{
    /// <summary>They are few, and release 0.1 put them in no list. So this reads a page from each entity's book.</summary>
    public async Task<Page<ChargebackView>> ListAsync(Realm realm, ChargebackQuery query)
    {
        var ids = query.EntityId is { } one ? [one] : await entities.AllAsync(realm).Select(entity => entity.Id).ToListAsync();
        List<Page<Chargeback>> pages = [];
        foreach (var entity in ids)
        {
            pages.Add(
            await lists.PageAsync<Chargeback>(BookId.Of(realm, entity).Partition, Chargeback.Kind + ":", query));
        }

        var byKey = ids.ToDictionary(id => id.Key);
        return query.Merge(pages).Map(chargeback => ChargebackView.Of(chargeback, byKey[chargeback.Id.BookKey], realm));
    }
}
