using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

/// <summary>Reads a file and holds it against the entity's bills. A preview shows the result, and an import carries it out.</summary>
[Service]
public sealed class ImportPlanner(IStore store, ExternalIds externalIds, BillActions issuer, ImportPayers payers, IOldBillFacts oldFacts,
    Clock clock)
{
    public async Task<Result<ImportFile>> PlanAsync(Realm realm, Entity entity, ImportOptions options, byte[] content)
    {
        if (!ImportFile.Read(content, options, entity.PayoutCurrency, clock.Now).IsOk(out var file, out var refusal)) return refusal;
        if (file.Question is not null) return file;
        List<ImportRow> rows = [.. file.Lines.Select(line => line.Good).OfType<ImportRow>()];
        var claims = await externalIds.FindAllAsync(realm, Bill.Kind, [.. rows.Select(row => row.Key)]);
        var bills = await BillsAsync(realm, entity, [.. rows, .. file.PaidUp], [.. claims.Values]);
        new BillMatching(file, options, bills, claims, clock.Now).Run();
        if (options.OnExisting == OnExisting.Update) await GiveKeysAsync(realm, entity, file.Lines, bills);
        await RefuseUnbillableAsync(realm, entity, file.Lines);
        if (options.PayerAccounts == true) await payers.WarnAsync(realm, entity, file);
        return file;
    }

    /// <summary>One pass over the book, which keeps only the bills that some row could mean.</summary>
    private async Task<Dictionary<ObjectId, Bill>> BillsAsync(Realm realm, Entity entity, List<ImportRow> rows, HashSet<ObjectId> claimed)
    {
        var book = BookId.Of(realm, entity.Id);
        HashSet<string> memos = [.. rows.Select(row => NearMisses.Plain(row.Memo))],
        names = [.. rows.Select(row => NearMisses.Plain(row.Name))];
        Dictionary<ObjectId, Bill> bills = [];
        await foreach (var stored in store.ScanAsync(book.Partition, KeyRange.Prefix(Bill.Kind + ":")))
        {
            var bill = stored.As<Bill>();
            var isRelated = memos.Contains(NearMisses.Plain(bill.Memo))
                || (bill.IsActiveAt(clock.Now) && names.Contains(NearMisses.Plain(bill.Name)));
            if (!isRelated && !claimed.Contains(bill.Id)) continue;
            if (bill.Totals is null)
            {
                bill = await oldFacts.FillInAsync(new StoredRows(store, book.Partition),
                BillCorrections.AsIfNoCash(bill));
            }

            bills[bill.Id] = bill;
        }
        foreach (var some in claimed.Where(id => id.BookKey != book.Key).Chunk(50))
        {
            foreach (var bill in await Task.WhenAll(some.Select(id =>
                store.ReadAsync<Bill>(id.BookIn(realm.Whole()).Partition, id.RowKey))))
            {
                // A caller who cannot see that entity learns only that the id is taken.
                if (bill is not null) bills[bill.Id] = realm.Reaches(bill.EntityId) ? bill : bill with { Number = new("") };
            }
        }
        return bills;
    }

    /// <summary>
    /// When rows update bills, a new row's key leaves its amount out, so that two uploads at once cannot both issue it. A key that
    /// leads to a bill which the row did not match is passed over.
    /// </summary>
    private async Task GiveKeysAsync(Realm realm, Entity entity, List<ImportLine> lines, Dictionary<ObjectId, Bill> seen)
    {
        Dictionary<string, int> counts = [];
        var waiting = lines.Index().Where(one => one.Item is { Outcome: RowOutcome.Waiting, BillId: null, Good.ExternalId: null })
            .Select(one => one.Index).ToList();
        while (waiting.Count > 0)
        {
            foreach (var index in waiting)
            {
                var row = lines[index].Good!;
                var said = "\0" + Base32.Hash($"{entity.Id.Key}\0{BillMatching.KeyOf(row.Admission ?? row.Name, row.Memo)}");
                lines[index] = lines[index] with
                {
                    Good = row with { Key = $"{said}u{counts[said] = counts.GetValueOrDefault(said) + 1}" },
                };
            }
            var held = await externalIds.FindAllAsync(realm, Bill.Kind, waiting.ConvertAll(index => lines[index].Good!.Key));
            waiting = waiting.FindAll(index => held.TryGetValue(lines[index].Good!.Key, out var id) && seen.ContainsKey(id));
        }
    }

    private async Task RefuseUnbillableAsync(Realm realm, Entity entity, List<ImportLine> lines)
    {
        var whyNot = await issuer.AmountCheckAsync(realm, entity);
        for (var index = 0; index < lines.Count; index++)
        {
            if (lines[index] is not { Outcome: RowOutcome.Waiting, BillId: null, Good.MerchantAmount: var amount }) continue;
            if (whyNot(amount) is { } refusal) lines[index] = lines[index].Refused(ImportColumns.AmountName, refusal.Message);
        }
    }
}
