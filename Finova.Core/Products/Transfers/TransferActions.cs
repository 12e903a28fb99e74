using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

/// <summary>Makes a transfer. All of it is checked first, and then one commit takes its money or makes its bill.</summary>
[Service]
public sealed class TransferActions(
    Writer writer, AccountActions accounts, BillActions issuer, ExternalIds externalIds, RateTable rates, TransferGate gate,
    TransferFinder transfers, TransferDriver steps, QuoteActions quotes, Journal journal, Clock clock, Stamps stamps)
{
    /// <summary>How long a collection can be paid: with a rate fixed for it, and without.</summary>
    private static readonly TimeSpan RateHold = TimeSpan.FromHours(1), PlainHold = TimeSpan.FromDays(7);

    /// <param name="agreedPrice">The <see cref="QuoteView.Price"/> that a person was shown. If it has changed, nothing is sent.</param>
    public async Task<Result<TransferReply>> CreateAsync(Caller caller, NewTransfer request, string? agreedPrice = null)
    {
        var book = BookId.Of(caller.Realm, request.EntityId);
        // An earlier try may have made the transfer, and then it stands whatever has changed since.
        var made = await writer.EarlierResultAsync<Transfer>(book.Partition, caller.Operation)
            ?? await OpenAsync(caller, book, request, agreedPrice);
        if (made.Refusal?.Existing is not (var name, Transfer existing)) return await transfers.ReplyAsync(made);
        return made.Refusal with { Existing = new(name, await transfers.ViewAsync(existing, int.MaxValue)) };
    }

    /// <summary>Why <see cref="CreateAsync"/> would refuse this now, if it would. Changes nothing.</summary>
    public async Task<Refusal?> WhyNotAsync(Realm realm, NewTransfer request)
    {
        if (!(await AdmitAsync(realm, request)).IsOk(out var admitted, out var refusal)) return refusal;
        var (book, sheet) = (BookId.Of(realm, request.EntityId), await rates.ReadAsync());
        var (id, currency) = (new ObjectId(Transfer.Kind, book.Key, stamps.Next()), request.Currency ?? admitted.Entity.PayoutCurrency);
        if (!RecipientsOf(request, id, currency, sheet).IsOk(out var recipients, out refusal)) return refusal;
        if (admitted.Terms is { } terms)
        {
            if (!InShillings(recipients, sheet).IsOk(out var shillings, out refusal)) return refusal;
            if (await gate.WhyOverLimitAsync(realm, terms, shillings) is { } overLimit) return overLimit;
        }

        if (request.Funding == Funding.Collection) return null;
        var reserve = admitted.Entity.TermsUnder(await accounts.FloorsAsync(realm.Account)).ReservePercent;
        return WhyNotSpendable(await journal.BookAsync(book), QuoteActions.TotalOf(recipients.Select(one => one.Price)), reserve);
    }

    private static Refusal Taken(Transfer existing) => ExternalIds.Taken("transfer", $"Transfer {existing.Id}", existing);

    /// <summary>The reserve that the next batch would hold is not the entity's to spend, and neither is excess.</summary>
    private static Refusal? WhyNotSpendable(Book book, Money total, Percent reserve)
    {
        var toHold = reserve.OfRoundedDown(book.CollectionsToReserve(total.Currency));
        var spendable = (book.Balances.Of(LedgerAccount.Available, total.Currency) - toHold).AtLeastZero();
        return total > spendable
            ? Refusal.Invalid("insufficient_funds", $"This transfer needs {total.Written}, and {spendable.Written} can be spent.")
            : null;
    }

    private static Refusal? Debit(Transaction transaction, Transfer transfer, Percent reserve)
    {
        var total = transfer.Total;
        if (WhyNotSpendable(transaction.Book(), total, reserve) is { } unfunded) return unfunded;
        transaction.Post(EntryKind.Transfer, transfer.Id.ToString(), transfer.Memo ?? "Transfer",
            new(LedgerAccount.Available, -total), new(LedgerAccount.Transferring, total));
        return null;
    }

    /// <summary>What the daily limit counts. A conversion to or from shillings shows that itself; otherwise a rate is needed.</summary>
    private static Result<Money> InShillings(IReadOnlyList<Recipient> recipients, RateSheet sheet)
    {
        var sum = 0m;
        foreach (var one in recipients)
        {
            if (new[] { one.Price.Cost, one.Amount }.FirstOrDefault(money => money.Currency == Currency.Tzs) is { } known)
                sum += known.Major;
            else if (sheet.Find(one.Price.Cost.Currency, Currency.Tzs).IsOk(out var rate, out var refusal))
                sum += one.Price.Cost.Major * rate.Mid.Value;
            else return refusal;
        }
        return new Money((long)Math.Ceiling(Math.Min(sum, 2 * Amount.Max)) * Currency.Tzs.MinorPerMajor, Currency.Tzs);
    }

    private async Task<Refusal?> WhyNotAtPriceAsync(Realm realm, NewTransfer request, string agreedPrice)
    {
        if (!(await quotes.QuoteAsync(realm, NewQuote.For(request))).IsOk(out var now, out var refusal)) return refusal;
        return QuoteView.Price(now.Quote) == agreedPrice
            ? null
            : Refusal.Invalid("price_changed", "The price has changed since the quote, so nothing was sent. Get a new quote.");
    }

    /// <summary>Counts a live transfer against its account's daily limit, if there is room.</summary>
    private async Task<Refusal?> CountAgainstLimitAsync(Caller caller, TransferTerms terms, List<Recipient> recipients, RateSheet sheet) =>
        InShillings(recipients, sheet).IsOk(out var shillings, out var noRate) ? await gate.CountAsync(caller, terms, shillings) : noRate;

    private async Task<Result<(Entity Entity, TransferTerms? Terms)>> AdmitAsync(Realm realm, NewTransfer request)
    {
        // A balance is in the entity's own currency. A collection may be in any.
        var mustBeEntitys = request.Funding == Funding.Balance ? request.Currency : null;
        var payee = await issuer.PayeeAsync(
            realm, request.AppId, request.EntityId, mustBeEntitys, collects: request.Funding == Funding.Collection);
        if (!payee.IsOk(out var entity, out var refusal)) return refusal;
        return (await gate.AdmitAsync(realm, request.SenderId)).Map(terms => (entity, terms));
    }

    private async Task<Result<Transfer>> OpenAsync(Caller caller, BookId book, NewTransfer request, string? agreedPrice)
    {
        var (realm, sheet) = (caller.Realm, await rates.ReadAsync());
        if (agreedPrice is not null && await WhyNotAtPriceAsync(realm, request, agreedPrice) is { } repriced) return repriced;
        if (!(await AdmitAsync(realm, request)).IsOk(out var admitted, out var refusal)) return refusal;
        var (entity, terms) = admitted;

        var wanted = new ObjectId(Transfer.Kind, book.Key, stamps.Next());
        var reserved = await externalIds.ReserveAsync<Transfer>(caller, request.ExternalId, wanted, Taken);
        if (!reserved.IsOk(out var id, out refusal)) return refusal;
        var priced = RecipientsOf(request, id, request.Currency ?? entity.PayoutCurrency, sheet);
        if (!priced.IsOk(out var recipients, out refusal)) return refusal;
        if (terms is not null && await CountAgainstLimitAsync(caller, terms, recipients, sheet) is { } overLimit) return overLimit;

        var draft = new Transfer(
            id, realm, entity.AppId, entity.Id, request.SenderId, request.Funding,
            QuoteActions.TotalOf(recipients.Select(one => one.Price)),
            entity.PayoutCurrency, recipients.Count, request.Metadata ?? Metadata.Empty, PartsStamp: stamps.Next())
        { Memo = request.Memo, ExternalId = request.ExternalId };
        var stored = await StoreAsync(caller, entity, draft, recipients);
        if (terms is not null && stored.Refusal is not null) await gate.UncountAsync(caller);
        return stored;
    }

    private Result<List<Recipient>> RecipientsOf(NewTransfer request, ObjectId transfer, Currency from, RateSheet sheet)
    {
        var problems = new Problems();
        var destinations = request.Recipients.Select(one => one.DestinationOver(null, problems)!).ToList();
        foreach (var (index, one) in request.Recipients.Index())
            gate.Check(destinations[index]?.Msisdn, one.Amount.In(one.Currency).Value, problems.Within($"recipients[{index}]"));
        if (problems.Refusal is { } bad) return bad;
        return QuoteActions.PricesOf(request.Recipients, from, sheet).Map(prices => request.Recipients.Select((one, index) => new Recipient(
            new ObjectId(Payout.RecipientKind, transfer.BookKey, stamps.Next()), transfer, request.Funding, index, one.Name!,
            one.Amount.In(one.Currency).Value, destinations[index], prices[index], one.Metadata ?? Metadata.Empty)).ToList());
    }

    private async Task<Result<Transfer>> StoreAsync(Caller caller, Entity entity, Transfer draft, List<Recipient> recipients)
    {
        Bill? bill = null;
        var billed = new BillDraft("Transfer", draft.Memo ?? draft.Id.ToString(), draft.Total, draft.Metadata, draft.ExternalId,
            FeeBearer.Customer);
        if (draft.Funding == Funding.Collection && !(await issuer.DrawUpAsync(draft.Realm, entity, billed)).IsOk(out bill, out var refusal))
            return refusal;
        var reserve = entity.TermsUnder(await accounts.FloorsAsync(caller.Account)).ReservePercent;
        var parts = recipients.Chunk(Transfer.PartSize).ToList();
        if (parts.Find(part => Stored.Json(part).Length > StoreLimits.MaxRowChars) is { } tooLarge)
        {
            return Refusal.BadField(
                $"recipients[{tooLarge[0].Position}]", "and those after it are too large to store: shorten their names and metadata");
        }
        // All parts but the first go ahead of the commit that counts. If that never comes, nothing leads to them.
        await Task.WhenAll(parts.Index().Skip(1).Select(part =>
            writer.ChangeAsync(draft.Book.Partition, transaction => transaction.Put(draft.PartKey(part.Index), part.Item))));

        var expiresAt = clock.Now + (recipients.Any(one => one.Price.Rate is not null) ? RateHold : PlainHold);
        return await writer.WriteOnceAsync<Transfer>(draft.Book.Partition, caller.Operation, async transaction =>
        {
            if (await ExternalIds.GuardAsync<Transfer>(transaction, draft.Id, Taken) is { } taken) return taken;
            var unfunded = bill is null
                ? Debit(transaction, draft, reserve)
                : await transaction.AddAsync(draft.Realm, bill with { TransferId = draft.Id, ExpiresAt = expiresAt });
            if (unfunded is not null) return unfunded;

            // A program's transfers are its daily work. One that a person types in is rare, and is what a thief would do.
            if (draft.Realm.IsLive && caller.IsPerson)
                transaction.Start(TellOwners.Warning(caller.Account, $"{caller.Name} made a live transfer of {draft.Total.Written}."));
            transaction.Put(draft.PartKey(0), parts[0]);
            transaction.List(TransferFinder.All(draft.Realm), draft.Stamp, draft.Id.RowKey);
            transaction.List(TransferFinder.BySender(draft.Realm, draft.SenderId), draft.Stamp, draft.Id.RowKey);
            if (bill is null)
            {
                return await transaction.SaveAsync(
                    null, await steps.OpenPartAsync(transaction, draft with { IsFunded = true, Held = draft.Total }));
            }
            // Money that arrived just in time may still be on its way to the book.
            transaction.Schedule(new ExpireTransfer(draft.Id), expiresAt + (2 * clock.Grace));
            return await transaction.SaveAsync(
                null, draft with { Bill = new(bill.Id, bill.Number, bill.Total, bill.Total, expiresAt, []) });
        });
    }
}
