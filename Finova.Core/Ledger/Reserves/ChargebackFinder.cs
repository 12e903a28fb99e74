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
        Dictionary<Chargeback, MerchantId> found = [];
        foreach (var entity in ids)
        {
            var own = new PageQuery { Limit = query.Size + 1, Cursor = query.Cursor, From = query.From, To = query.To };
            foreach (var chargeback in (await lists.PageAsync<Chargeback>(BookId.Of(realm, entity).Partition, Chargeback.Kind + ":", own))
                .Data)
            {
                found[chargeback] = entity;
            }
        }
        return query.PageOf(found.Keys, _ => true).Map(chargeback => ChargebackView.Of(chargeback, found[chargeback], realm));
    }
}
