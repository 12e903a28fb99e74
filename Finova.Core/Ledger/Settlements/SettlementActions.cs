using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

/// <summary>Settles a book on request, whatever its schedule.</summary>
[Service]
public sealed class SettlementActions(Writer writer, AccountActions accounts, EntityActions entities, BatchCutter cutter, Settings settings)
{
    public async Task<Result<SettlementReply>> SettleNowAsync(Caller caller, NewSettlement request)
    {
        if (!(await entities.FindAsync(caller.Realm, request.EntityId)).IsOk(out var entity, out var refusal)) return refusal;
        var partition = BookId.Of(caller.Realm, entity.Id).Partition;
        var rules = BatchRules.Of(entity, await accounts.FloorsAsync(caller.Account), settings.Payouts);
        var cut = await writer.WriteOnceAsync(partition, caller.Operation, async transaction =>
            entity.GateFor(caller.Realm) ?? await cutter.CutAsync(transaction, caller.Realm, entity, rules, request.Metadata));
        if (cut.Refusal?.Kind == RefusalKind.Invalid && rules.ReservePercent.Value > 0)
            await writer.ChangeAsync(partition, transaction => BatchCutter.HoldWithoutBatchAsync(transaction, rules));
        return cut.Map(SettlementView.ReplyOf);
    }
}
