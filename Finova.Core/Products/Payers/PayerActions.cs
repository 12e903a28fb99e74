using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

/// <summary>Gives a new payer account the bills that its customer already had, in case the request that made it died first.</summary>
[StoredAs("gather_bills")]
public sealed record GatherBills(ObjectId PayerId) : Job;

/// <param name="IsNew">False if the customer already had one at this entity.</param>
public sealed record OpenedPayer(PayerAccount Payer, bool IsNew);

[Service]
public sealed class PayerActions(
    IStore store, Writer writer, Lists lists, Claims claims, BillActions issuer, CustomerActions customers, PayerFinder payers,
    Settings settings,
    PublicUrl publicUrl, Stamps stamps, Entropy entropy, Clock clock) : IJobHandler<GatherBills>
{
    public async Task<Result<OpenedPayer>> OpenAsync(Caller caller, NewPayerAccount request)
    {
        var realm = caller.Realm;
        if (!(await issuer.PayeeAsync(realm, request.AppId, request.EntityId)).IsOk(out var entity, out var refusal)) return refusal;
        return (await customers.FindAsync(realm, request.CustomerId)).IsOk(out var customer, out refusal)
            ? await OpenAsync(realm.Whole(), entity, customer)
            : refusal;
    }

    /// <summary>Asking again gives the same one, so it needs no idempotency key.</summary>
    internal async Task<Result<OpenedPayer>> OpenAsync(Realm realm, Entity entity, Customer customer)
    {
        var (id, book) = (PayerAccount.IdOf(entity.Id.Key, customer.Id), BookId.Of(realm, entity.Id).Partition);
        if ((await payers.FindAsync(realm, id)).IsOk(out var known, out _)) return new OpenedPayer(await GatherAsync(known), IsNew: false);

        var draft = new BillDraft(customer.Contact.Name, "Payer account", Money.Zero(entity.PayoutCurrency), Metadata.Empty);
        var drawn = await issuer.DrawUpAsync(realm, entity, draft, new ObjectId(Bill.StandingKind, id.BookKey, stamps.Next()));
        if (!drawn.IsOk(out var bill, out var refusal)) return refusal;
        var payer = new PayerAccount(id, realm, entity.AppId, entity.Id, customer.Id, bill.Id, bill.Number,
            entropy.Text(PayerFinder.CodeLength));
        await claims.ClaimAsync(PayerFinder.ClaimKind, payer.ShortCode, new RowAddress(book, id.RowKey),
            PayerFinder.GroupOf(payer.ShortCode));

        var opened = await writer.WriteAsync<OpenedPayer>(book, async transaction =>
        {
            if (await transaction.ReadAsync<PayerAccount>(id.RowKey) is { } raced) return new OpenedPayer(raced, IsNew: false);
            if (await transaction.AddAsync(realm, bill with { OwnedBy = id, CustomerId = customer.Id }) is { } lost) return lost;
            transaction.Add(id.RowKey, payer);
            foreach (var list in new[]
            {
                PayerFinder.All(realm), PayerFinder.ByEntity(realm, entity.Id), PayerFinder.ByCustomer(realm, customer.Id),
            })
            {
                transaction.List(list, payer.Stamp, id.RowKey);
            }

            transaction.Schedule(new GatherBills(id), transaction.Now + clock.Grace);
            return new OpenedPayer(payer, IsNew: true);
        }, id.RowKey, ExternalIds.MarkOf(bill.Id));
        return opened.IsOk(out var made, out refusal) ? made with { Payer = await GatherAsync(made.Payer) } : refusal;
    }

    public async Task RunAsync(GatherBills job, JobRun run)
    {
        await GatherAsync((await store.ReadAsync<PayerAccount>(run.Partition, job.PayerId.RowKey))!);
        await run.FinishAsync();
    }

    /// <summary>
    /// The bills of an account's customer, newest first. Release 0.1 listed an invoice under its customer, but not its bill.
    /// </summary>
    internal async Task<List<Bill>> BillsOfAsync(PayerAccount payer, int limit)
    {
        var (ofBills, ofInvoices) = (new PageQuery { Limit = 100 }, new PageQuery { Limit = 100 });
        var reach = new Reach([payer.EntityId]);
        var bills = await Lists.AllAsync(ofBills, () =>
            lists.PageAsync<Bill>(BillFinder.ByCustomer(payer.Realm, payer.CustomerId) with { Reach = reach }, ofBills))
            .Where(bill => bill.CustomerId == payer.CustomerId).Take(limit).ToListAsync();
        var invoices = await Lists.AllAsync(ofInvoices, () =>
            lists.PageAsync<Invoice>(InvoiceFinder.Of(payer.Realm, payer.CustomerId) with { Reach = reach }, ofInvoices))
            .Where(invoice => invoice.Content.CustomerId == payer.CustomerId && invoice.Bill is not null).Take(limit).ToListAsync();
        foreach (var invoice in invoices.ExceptBy(bills.Select(bill => bill.Id), invoice => invoice.Bill!.Id).ToList())
            bills.Add(invoice.WithPayer((await store.ReadAsync<Bill>(payer.Book.Partition, invoice.Bill!.Id.RowKey))!));
        return [.. bills.OrderBy(bill => bill.Stamp.Descending, StringComparer.Ordinal).Take(limit)];
    }

    /// <summary>A bill that came before the account is in a list by now, and one that comes after it adds itself.</summary>
    private async Task<PayerAccount> GatherAsync(PayerAccount payer)
    {
        if (payer.HasEarlierBills) return payer;
        var open = (await BillsOfAsync(payer, int.MaxValue)).FindAll(bill => bill.IsActiveAt(clock.Now));
        foreach (var some in open.Where(bill => bill.InvoiceId is not null).Chunk(20))
        {
            await writer.ChangeAsync(payer.Book.Partition, async transaction =>
            {
                foreach (var bill in some)
                {
                    await transaction.ChangeBillAsync(bill.Id,
                    (await transaction.ReadAsync<Invoice>(bill.InvoiceId!.RowKey))!.WithPayer);
                }
            });
        }

        return (await writer.WriteAsync<PayerAccount>(payer.Book.Partition, async transaction =>
        {
            var latest = (await transaction.ReadAsync<PayerAccount>(payer.Id.RowKey))!;
            if (latest.HasEarlierBills) return latest;
            latest = latest with { HasEarlierBills = true, Bills = [.. (latest.Bills ?? []).Union(open.Select(bill => bill.Id))] };
            transaction.Put(latest.Id.RowKey, latest);
            if (latest.Credits is not null) transaction.Start(new ApplyCredit(latest.Id));

            var standing = await transaction.ReadBillAsync(latest.BillId);
            var balance = new PayerBalance(latest, standing, await latest.OpenBillsAsync(transaction, transaction.Now),
                Money.Zero(standing.Currency));
            transaction.Publish(latest.Realm, latest.AppId, "payer_account.created", balance.View(settings, publicUrl));
            return latest;
        }, payer.Id.RowKey, payer.BillId.RowKey)).Value;
    }
}
