namespace Finova.Core.Bills;

/// <summary>Makes bills, each with its Lipa Number.</summary>
public sealed class BillIssuer(
    Writer writer, AccountRegistry accounts, EntityRegistry entities, NumberDirectory numbers, ExternalIds externalIds, BillFinder bills,
    Clock clock, Stamps stamps)
{
    public async Task<Result<TillAliasReply>> IssueAsync(Caller caller, NewTillAlias request)
    {
        var (realm, book) = (caller.Realm, BookId.Of(caller.Realm, request.EntityId));
        if (await writer.EarlierResultAsync<Bill>(book.Partition, caller.Operation) is { } earlier)
            return new TillAliasReply(bills.View(realm, earlier));
        var floors = accounts.FloorsAsync(caller.Account);
        if (!(await entities.FindAsync(caller.Account, request.EntityId, request.AppId)).IsOk(out var entity, out var refusal))
            return refusal;
        if ((entity.GateFor(realm) ?? Check(request, entity)) is { } refused) return refused;
        entity = await entities.FixCurrencyAsync(caller.Account, entity);
        if (Check(request, entity) is { } changedMeanwhile) return changedMeanwhile;

        var id = new ObjectId(Bill.Kind, book.Key, stamps.Next());
        if (request.ExternalId is { } externalId)
        {
            var held = await externalIds.ClaimAsync(realm, externalId, id);
            // Refusing here saves a number. A later try of the very request that made the bill must go on, to its receipt.
            if (held != id && (held.BookKey != book.Key || !caller.Operation.IsRetry) && await bills.FindAsync(realm, held) is { } existing)
                return Taken(realm, existing);
            id = held;
        }
        if (!(await numbers.IssueAsync(new BillAddress(book, id))).IsOk(out var number, out refusal)) return refusal;

        var (amount, terms) = (request.MerchantAmount.In(request.Currency).Value, entity.TermsUnder(await floors));
        var bill = new Bill(
            id, number, entity.AppId, entity.Id, entity.Facts.Name, request.Name, request.Memo,
            amount, terms.TotalFor(amount), terms.FeePercent, Money.Zero(amount.Currency), request.Metadata ?? Metadata.Empty)
        { ExternalId = request.ExternalId, ExpiresAt = request.ExpiresAt };
        var issued = await writer.WriteOnceAsync(book.Partition, caller.Operation, transaction => AddAsync(transaction, realm, bill));
        return issued.Map(made => new TillAliasReply(bills.View(realm, made)));
    }

    private async Task<Result<Bill>> AddAsync(Transaction transaction, Realm realm, Bill bill)
    {
        if (bill.ExternalId is not null && await transaction.ReadAsync<Bill>(bill.Id.RowKey) is { } existing) return Taken(realm, existing);
        if (await ExternalIds.WasAbandonedAsync(transaction, bill.Id))
            return new Refusal(RefusalKind.NotStored, "not_stored", "Another request got in the way of this one. Send it again.");
        transaction.Add(bill.Id.RowKey, bill);
        transaction.List(BillFinder.ListOf(realm), bill.Stamp, bill.Id.RowKey);
        transaction.List(BillFinder.ListOf(realm).Where("app", bill.AppId.Key), bill.Stamp, bill.Id.RowKey);
        transaction.List(BillFinder.ByMemo(realm, bill.Memo), bill.Stamp, bill.Id.RowKey);
        return bill;
    }

    private Refusal Taken(Realm realm, Bill existing) =>
        new(RefusalKind.Conflict, "external_id_taken", $"Lipa Number {existing.Number} already has this external_id.")
        {
            Existing = new("till_alias", bills.View(realm, existing)),
        };

    private Refusal? Check(NewTillAlias request, Entity entity)
    {
        var problems = new Problems();
        if (request.Currency != entity.PayoutCurrency)
            problems.Add(nameof(request.Currency), $"must be the entity's payout_currency, {entity.PayoutCurrency}");
        if (request.ExpiresAt <= clock.Now) problems.Add(nameof(request.ExpiresAt), "must be in the future");
        return problems.Refusal;
    }
}
