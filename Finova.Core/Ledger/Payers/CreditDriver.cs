using Finova.Core.Foundation;

namespace Finova.Core.Ledger;

[StoredAs("apply_credit")]
public sealed record ApplyCredit(ObjectId PayerId) : Job;

/// <summary>
/// Puts a payer account's credit on its open bills, as applied payments. Each is a commit of its own that leaves the rest as credit,
/// so a crash between two loses nothing, and two workers at once can only race for the same one.
/// </summary>
[Service]
public sealed class CreditDriver(IStore store, Writer writer, PaymentCorrectionActions corrections, Clock clock) : IJobHandler<ApplyCredit>
{
    private const int StepsInOneRun = 20;

    public async Task RunAsync(ApplyCredit job, JobRun run)
    {
        var (book, isOver) = (new StoredRows(store, run.Partition), false);
        for (var step = 0; step < StepsInOneRun && !isOver; step++)
        {
            var payer = (await book.ReadAsync<PayerAccount>(job.PayerId.RowKey))!;
            if (await NextAsync(book, payer, clock.Now) is var (source, bill)) await ApplyAsync(payer, source, bill);
            else isOver = true;
        }

        await run.FinishAsync(async transaction =>
        {
            var payer = (await transaction.ReadAsync<PayerAccount>(job.PayerId.RowKey))!;
            var (bills, credits) = (await payer.OpenBillsAsync(transaction, transaction.Now), await payer.CreditAsync(transaction));
            transaction.Put(payer.Id.RowKey, payer with
            {
                Bills = bills.Count == 0 ? null : bills.ConvertAll(bill => bill.Id),
                Credits = credits.Count == 0 ? null : credits.ConvertAll(payment => payment.Id),
            });
            if (await NextAsync(transaction, payer, transaction.Now) is not null) run.Repeat(transaction, TimeSpan.Zero);
        });
    }

    private static async Task<(Payment Source, Bill Bill)?> NextAsync(IRows book, PayerAccount payer, DateTimeOffset now)
    {
        if (!payer.HasEarlierBills || await payer.OpenBillsAsync(book, now) is not [var bill, ..]) return null;
        foreach (var source in await payer.CreditAsync(book))
        {
            if (await PaymentCorrectionActions.WhyNotAppliedAsync(book, source, bill, now) is null) return (source, bill);
        }

        return null;
    }

    private async Task ApplyAsync(PayerAccount payer, Payment source, Bill bill)
    {
        var tellsApp = await corrections.TellsAppAsync(payer.Book, source, bill);
        var name = Base32.Hash($"{source.Id} {source.AppliedAs?.Count} {bill.Id}", 16);
        var claim = await corrections.ClaimAsync(payer.Book, source, bill, name);
        await writer.ChangeAsync(payer.Book.Partition, async transaction =>
        {
            var latest = (await transaction.ReadAsync<PayerAccount>(payer.Id.RowKey))!;
            if (await NextAsync(transaction, latest, transaction.Now) is not var (from, to)
                || (from.Id, from.AppliedAs?.Count, to.Id) != (source.Id, source.AppliedAs?.Count, bill.Id))
            {
                return;
            }

            await corrections.PassOnAsync(
                transaction, from, to, Money.Min(from.Excess, to.AmountDue), claim, new Correction(payer.Realm, "Finova", Reason: null),
                tellsApp);
        });
    }
}
