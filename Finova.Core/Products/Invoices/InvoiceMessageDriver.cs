using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

[StoredAs("send_invoice_message")]
public sealed record SendInvoiceMessage(ObjectId InvoiceId, Stamp MessageId, int Attempts = 0) : Job
{
    public override JobPace Pace => JobPace.CallsProvider;
}

/// <param name="Step">Step 0 marks the invoice overdue, and each later step is a reminder.</param>
[StoredAs("chase_invoice")]
public sealed record ChaseInvoice(ObjectId InvoiceId, int Step) : Job;

/// <summary>Sends an invoice's messages and its reminders. Nothing that happens here undoes the invoice or a payment.</summary>
[Service]
public sealed class InvoiceMessageDriver(IStore store, InvoiceStates states, Messenger messenger, Clock clock)
    : IJobHandler<SendInvoiceMessage>, IJobHandler<ChaseInvoice>
{
    /// <summary>Counted from the due day. Each goes at eight in the morning.</summary>
    private static readonly int[] ReminderDays = [1, 7, 14];

    public async Task RunAsync(SendInvoiceMessage job, JobRun run)
    {
        var invoice = (await store.ReadAsync<Invoice>(run.Partition, job.InvoiceId.RowKey))!;
        var waiting = invoice.Messages.First(one => one.Id == job.MessageId);
        if (waiting.Status != MessageStatus.Pending || waiting.Attempts != job.Attempts)
        {
            await run.FinishAsync();
        }
        else if (waiting is { Attempts: > 0, Message.Kind: not MessageKind.Receipt } && invoice.Status != InvoiceStatus.Sent)
        {
            await RecordAsync(job, run, new($"The invoice was {invoice.Status.Name()} before it could be sent.", IsFinal: true));
        }
        else if (await run.ClaimAsync(Messenger.LongestSend))
        {
            await RecordAsync(job, run, await messenger.SendAsync(invoice.Realm, waiting.Message));
        }
    }

    /// <summary>Of the reminders that were missed, only the last is sent.</summary>
    public Task RunAsync(ChaseInvoice job, JobRun run) => run.FinishAsync(async transaction =>
    {
        if (await transaction.ReadAsync<Invoice>(job.InvoiceId.RowKey) is not { Status: InvoiceStatus.Sent } invoice) return;
        if (!invoice.IsOverdue) invoice = await states.MarkOverdueAsync(transaction, invoice);
        var times = ReminderDays.Select(days => EastAfrica.StartOf(invoice.DueOn!.Value.AddDays(days)).AddHours(8)).ToList();
        var passed = times.Count(at => at <= transaction.Now);
        if (passed > 0 && passed >= job.Step && times[passed - 1] > invoice.Bill!.SentAt
            && (await transaction.ReadAsync<Bill>(invoice.Bill.Id.RowKey))!.IsActiveAt(transaction.Now))
        {
            states.Save(transaction, invoice, states.Tell(transaction, invoice, MessageKind.Reminder, invoice.Channel));
        }
        if (passed < times.Count) run.Repeat(transaction, times[passed] - transaction.Now, job with { Step = passed + 1 });
    }, job.InvoiceId.RowKey);

    private Task RecordAsync(SendInvoiceMessage job, JobRun run, MessageFailure? failure) =>
        run.FinishAsync(async transaction =>
        {
            var invoice = (await transaction.ReadAsync<Invoice>(job.InvoiceId.RowKey))!;
            var before = invoice.Messages.First(one => one.Id == job.MessageId);
            if (before.Attempts != job.Attempts) return;
            var wait = failure?.WaitAfter(job.Attempts);
            var status = failure is null ? MessageStatus.Sent : wait is null ? MessageStatus.Failed : MessageStatus.Pending;
            var after = before with { Status = status, Attempts = job.Attempts + 1, Error = failure?.Reason };
            states.Save(transaction, invoice,
                invoice with { Messages = [.. invoice.Messages.Select(one => one.Id == after.Id ? after : one)] });
            if (wait is not null) run.Repeat(transaction, clock.Scaled(wait.Value), job with { Attempts = after.Attempts });
        }, job.InvoiceId.RowKey);
}
