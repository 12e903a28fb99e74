using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Core.Products;

/// <summary>Carries out a row that matched a bill, as any other correction of that bill. Doing it again changes nothing more.</summary>
[Service]
public sealed class ImportUpdates(
    Writer writer, BillFinder bills, BillCorrections corrections, BillChangeActions changes, ExternalIds externalIds, Clock clock)
{
    public async Task<ImportLine> ApplyAsync(Import import, ImportLine line)
    {
        var (row, id) = (line.Good!, line.BillId!);
        var bill = (await bills.FindAsync(import.Realm, id))!;
        var gainsId = import.UpdatesBills && row.ExternalId is not null && bill.ExternalId is null
            && await externalIds.ClaimAsync(import.Realm, row.ExternalId, id) == id;
        var gainsFacts = gainsId || (line.CustomerId is not null && bill.CustomerId is null)
            || (import.UpdatesBills && row.Admission is not null && row.Admission != bill.Admission);
        var result = line.Changes is null && !gainsFacts ? RowChanges.WhyNotOpen(bill, clock.Now) ?? (Result<Bill>)bill
            : await writer.WriteAsync<Bill>(import.Book.Partition, transaction =>
                ChangeAsync(transaction, import, line, gainsId), id.RowKey);
        return !result.IsOk(out var after, out var refusal) ? line.Refused(null, refusal.Message) : line with
        {
            Outcome = line.Changes is null ? RowOutcome.Existing : RowOutcome.Updated,
            ExpectedTotal = after.Total,
            // Money paid to the standing number would never reach a bill of another customer.
            StandingAlias = after.CustomerId == line.CustomerId ? line.StandingAlias : null,
        };
    }

    private async Task<Result<Bill>> ChangeAsync(Transaction transaction, Import import, ImportLine line, bool gainsId)
    {
        var (row, before) = (line.Good!, await corrections.ReadAsync(transaction, import.Realm, line.BillId!));
        var after = before;
        if (line.Changes is not null)
        {
            if (before.MerchantAmount != line.Was && before.MerchantAmount != row.MerchantAmount)
                return Refusal.InvalidState($"Someone changed Lipa Number {before.Number} meanwhile. Send the file again.");
            if (!RowChanges.Apply(row, before, transaction.Now).IsOk(out after, out var refusal)) return refusal;
        }
        after = after with
        {
            ExternalId = gainsId ? row.ExternalId : after.ExternalId,
            Admission = import.UpdatesBills ? row.Admission ?? after.Admission : after.Admission,
            CustomerId = after.CustomerId ?? line.CustomerId,
        };
        if (!BillChangeActions.Differences(before, after).Any()) return await transaction.ChangeBillAsync(after.Id, _ => after);

        var isNews = after.MerchantAmount != before.MerchantAmount || (after.Phone != before.Phone && before.Phone is not null);
        if (isNews && import.Texts is { } language && row.Phone is { } phone)
            transaction.Start(new TextPayer(after.Id, phone, language) { ImportId = import.Id, StandingAlias = line.StandingAlias });
        return await changes.SaveAsync(transaction, before, after,
            new Correction(import.Realm, import.By ?? "", $"Row {line.Row} of {import.Id}"));
    }
}
