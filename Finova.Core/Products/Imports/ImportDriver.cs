using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

[StoredAs("issue_import")]
public sealed record IssueImport(ObjectId ImportId, int Part) : Job;

/// <summary>
/// Issues one part of an import. Each row's key is claimed as an external id, so a part that runs again, or a file that is sent
/// again, finds the bills that it has already made.
/// </summary>
[Service]
public sealed class ImportDriver(
    IStore store, Writer writer, ImportParts parts, BillActions issuer, BillFinder bills, ExternalIds externalIds,
    ImportUpdates updates, ImportPayers payers, Stamps stamps, Clock clock)
    : IJobHandler<IssueImport>
{
    /// <summary>What one commit holds if each bill has a text. The entity's payments wait behind no more than that.</summary>
    private const int AtOnce = 30;

    /// <summary>A bill of a payer account takes two more rows.</summary>
    private const int AtOnceWithPayers = 18;

    public async Task RunAsync(IssueImport job, JobRun run)
    {
        // Two runs at once would do no harm, but each would use up Lipa Numbers.
        if (!await run.ClaimAsync(TimeSpan.Zero)) return;
        var import = (await store.ReadAsync<Import>(run.Partition, job.ImportId.RowKey))!;
        var isDue = import is { Status: ImportStatus.Processing } && import.PartsDone == job.Part;
        var planned = isDue ? await parts.ReadAsync(import, job.Part) : null;
        var done = isDue ? await IssueAsync(import, planned) : default(Result<List<ImportLine>>?);
        await run.FinishAsync(async transaction =>
        {
            var latest = (await transaction.ReadAsync<Import>(import.Id.RowKey))!;
            if (done is not { } outcome || latest.PartsDone != job.Part || latest.Error is not null) return;
            latest = outcome.IsOk(out var lines, out var refusal) ? Count(latest, planned!, lines) : latest with
            {
                Error = $"{refusal.Detail ?? refusal.Message} Send the file again later; no row is issued twice.",
            };
            transaction.Put(latest.Id.RowKey, latest);
            if (latest.Status == ImportStatus.Processing) run.Repeat(transaction, TimeSpan.Zero, job with { Part = job.Part + 1 });
        });
    }

    /// <summary>Rows that the plan had refused are counted already.</summary>
    private static Import Count(Import import, IReadOnlyList<ImportLine> planned, List<ImportLine> lines)
    {
        var refused = lines.Where((line, index) => line.Outcome == RowOutcome.Error && planned[index].Outcome != RowOutcome.Error).ToList();
        return import with
        {
            PartsDone = import.PartsDone + 1,
            Issued = import.Issued + lines.Count(line => line.Outcome == RowOutcome.Issued),
            Existing = import.Existing + lines.Count(line => line.Outcome == RowOutcome.Existing),
            Updated = import.Updated + lines.Count(line => line.Outcome == RowOutcome.Updated),
            ErrorCount = import.ErrorCount + refused.Count,
            Errors = Import.Shown(import.Errors.Concat(refused.SelectMany(line => line.Errors)).OrderBy(error => (error.Sheet, error.Row))),
        };
    }

    /// <summary>
    /// For a row that was to be new, and the bill that its key leads to: its own, or one that another upload made meanwhile.
    /// </summary>
    private ImportLine Describe(Import import, ImportLine line, Bill bill)
    {
        var row = line.Good!;
        if (bill.ImportId == import.Id) return line with { Outcome = RowOutcome.Issued, Alias = bill.Number, ExpectedTotal = bill.Total };
        if (bill.EntityId != import.EntityId)
            return line.Refused(ImportColumns.ExternalId, ImportLine.KeyTakenBy(bill with { Number = new("") }));
        if (bill.MerchantAmount != row.MerchantAmount || NearMisses.Plain(bill.Memo) != NearMisses.Plain(row.Memo))
        {
            return row.ExternalId is not null ? line.Refused(ImportColumns.ExternalId, ImportLine.KeyTakenBy(bill))
                : line.Refused(null,
                    $"This row was issued before as Lipa Number {bill.Number}, which now differs from it. Change that bill instead.");
        }
        return RowChanges.WhyNotOpen(bill, clock.Now) is { } closed ? line.Refused(null, closed.Message)
            : line with { Outcome = RowOutcome.Existing, Alias = bill.Number, ExpectedTotal = bill.Total };
    }

    /// <summary>A refusal is one that every row would get, such as there being no Lipa Numbers left.</summary>
    private async Task<Result<List<ImportLine>>> IssueAsync(Import import, IReadOnlyList<ImportLine>? lines)
    {
        if (lines is null) return Refusal.InvalidState("The file's rows are no longer stored.");
        if (!(await issuer.PayeeAsync(import.Realm, import.AppId, import.EntityId)).IsOk(out var entity, out var refusal)) return refusal;
        List<ImportLine> done = [];
        var storing = Task.FromResult<List<ImportLine>>([]);
        foreach (var some in lines.Chunk(import.OpensPayerAccounts ? AtOnceWithPayers : AtOnce))
        {
            // These are claimed while those before them are being committed.
            var drawing = Task.WhenAll(some.Select(line => DrawUpAsync(import, entity, line)));
            await Task.WhenAll(storing, drawing);
            done.AddRange(await storing);
            var drawn = await drawing;
            storing = StoreAsync(import, [.. drawn.Where(one => one.Refusal is null).Select(one => one.Value)]);
            refusal = drawn.Select(one => one.Refusal).FirstOrDefault(one => one is not null);
            if (refusal is not null) break;
        }
        done.AddRange(await storing);
        if (refusal is not null) return refusal;
        await parts.WriteAsync(import, import.PartsDone, isDone: true, done);
        return done;
    }

    private async Task<Result<Drawn>> DrawUpAsync(Import import, Entity entity, ImportLine line)
    {
        if (line is not { Outcome: RowOutcome.Waiting, Good: { } row }) return new Drawn(line);
        if (import.OpensPayerAccounts)
        {
            if (!(await payers.OpenAsync(import.Realm, entity, line)).IsOk(out var withPayer, out var refusal)) return refusal;
            line = withPayer;
        }
        if (line.BillId is not null) return new Drawn(await updates.ApplyAsync(import, line));
        var wanted = new ObjectId(Bill.Kind, import.Id.BookKey, stamps.Next());
        var id = await externalIds.ClaimAsync(import.Realm, row.Key, wanted);
        if (id != wanted && await bills.FindAsync(import.Realm, id) is { } earlier) return new Drawn(Describe(import, line, earlier));
        var draft = new BillDraft(row.Name, row.Memo, row.MerchantAmount, row.Metadata ?? Metadata.Empty, row.ExternalId);
        var drawn = await issuer.DrawUpAsync(import.Realm, entity, draft, id);
        if (drawn.Refusal is { Code: BillPricing.FeeTooLarge } tooSmall)
            return new Drawn(line.Refused(ImportColumns.AmountName, tooSmall.Message));
        return drawn.Map(bill => new Drawn(line, bill with
        {
            ExpiresAt = row.ExpiresAt,
            Phone = row.Phone,
            DueOn = row.DueOn,
            Admission = row.Admission,
            CustomerId = line.CustomerId,
            ImportId = import.Id,
        }));
    }

    private async Task<List<ImportLine>> StoreAsync(Import import, List<Drawn> drawn)
    {
        var ids = drawn.Select(one => one.Bill?.Id).OfType<ObjectId>().ToList();
        if (ids.Count == 0) return drawn.ConvertAll(one => one.Line);
        var stored = (await writer.WriteAsync<List<ImportLine>>(import.Book.Partition, async transaction =>
        {
            await transaction.FetchNeighboursAsync([.. ids.Select(id => id.RowKey)]);
            await transaction.FetchNeighboursAsync([.. ids.Select(ExternalIds.MarkOf)]);
            List<ImportLine> lines = [];
            foreach (var (line, bill) in drawn) lines.Add(bill is null ? line : await AddAsync(transaction, import, line, bill));
            return lines;
        })).Value;
        return stored.Exists(line => line.Outcome == RowOutcome.Waiting)
            ? throw new UnavailableException(ExternalIds.Overtaken.Message)
            : stored;
    }

    /// <summary>Leaves the line waiting if its claim has passed to another request. The part is then run again.</summary>
    private async Task<ImportLine> AddAsync(Transaction transaction, Import import, ImportLine line, Bill bill)
    {
        if (await transaction.ReadAsync<Bill>(bill.Id.RowKey) is { } raced) return Describe(import, line, raced);
        if (await transaction.AddAsync(import.Realm, bill) is not null) return line;
        if (import.Texts is { } language && line.Good!.Phone is { } phone)
            transaction.Start(new TextPayer(bill.Id, phone, language) { StandingAlias = line.StandingAlias });
        return Describe(import, line, bill);
    }

    /// <param name="Bill">Null if the line needs no new one.</param>
    private sealed record Drawn(ImportLine Line, Bill? Bill = null);
}
