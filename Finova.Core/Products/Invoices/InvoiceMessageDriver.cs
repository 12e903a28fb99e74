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
public sealed record ChaseInvoice(ObjectId InvoiceId, int Step, int Round = 0) : Job;

/// <summary>Sends an invoice's messages and its reminders. Nothing that happens here undoes the invoice or a payment.</summary>
[Service]
public sealed class InvoiceMessageDriver(
    IStore store, InvoiceStates states, CustomerActions customers, AccountActions accounts, Messenger messenger, Clock clock)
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
        else if (AsksForMoney(waiting) && (waiting.Attempts > 0 || waiting.IsScheduled) && invoice.Status != InvoiceStatus.Sent)
        {
            await RecordAsync(job, run, waiting.Message,
                new($"The invoice was {invoice.Status.Name()} before it could be sent.", IsFinal: true));
        }
        else if (AsksForMoney(waiting) && await accounts.StopsCollectionsAsync(invoice.Realm.Account, invoice.EntityId))
        {
            await RecordAsync(job, run, waiting.Message, new(Pause.Suspended.Message, IsFinal: true));
        }
        else if (waiting.IsScheduled && EastAfrica.UntilWakingHours(clock.Now) is var night && night > TimeSpan.Zero)
        {
            await run.FinishAsync(transaction => run.Repeat(transaction, night));
        }
        else if (await run.ClaimAsync(Messenger.LongestSend))
        {
            var message = await UpToDateAsync(invoice, waiting);
            await RecordAsync(job, run, message, await messenger.SendAsync(invoice.Realm, message));
        }
    }

    /// <summary>Of the reminders that were missed, only the last is sent.</summary>
    public Task RunAsync(ChaseInvoice job, JobRun run) => run.FinishAsync(async transaction =>
    {
        if (await transaction.ReadAsync<Invoice>(job.InvoiceId.RowKey) is not { Status: InvoiceStatus.Sent } invoice) return;
        if (invoice.ChaseRound != job.Round) return;
        if (!invoice.IsOverdue) invoice = await states.MarkOverdueAsync(transaction, invoice);
        var times = ReminderDays.Select(days => EastAfrica.StartOf(invoice.DueOn!.Value.AddDays(days)).AddHours(8)).ToList();
        var passed = times.Count(at => at <= transaction.Now);
        if (passed > 0 && passed >= job.Step && times[passed - 1] > invoice.Bill!.SentAt
            && (await transaction.ReadAsync<Bill>(invoice.Bill.Id.RowKey))!.IsActiveAt(transaction.Now))
        {
            states.Save(transaction, invoice, states.Tell(transaction, invoice, MessageKind.Reminder, invoice.Channel, isScheduled: true));
        }
        if (passed < times.Count) run.Repeat(transaction, times[passed] - transaction.Now, job with { Step = passed + 1 });
    }, job.InvoiceId.RowKey);

    private static bool AsksForMoney(InvoiceMessage waiting) => waiting.Message.Kind is MessageKind.Invoice or MessageKind.Reminder;

    /// <summary>It goes to the customer's present phone or email, and asks for what is due now.</summary>
    private async Task<OutgoingMessage> UpToDateAsync(Invoice invoice, InvoiceMessage waiting)
    {
        var message = waiting.Message;
        if (AsksForMoney(waiting) && invoice.Status == InvoiceStatus.Sent) message = states.Write(invoice, message.Kind, message.Channel);
        if (invoice.Content.CustomerId is not { } id) return message;
        var contact = (await customers.FindAsync(invoice.Realm, id)).Value.Contact;
        return message with { To = message.Channel == MessageChannel.Email ? contact.Email?.Value ?? message.To : contact.Phone.Value };
    }

    private Task RecordAsync(SendInvoiceMessage job, JobRun run, OutgoingMessage sent, MessageFailure? failure) =>
        run.FinishAsync(async transaction =>
        {
            var invoice = (await transaction.ReadAsync<Invoice>(job.InvoiceId.RowKey))!;
            var before = invoice.Messages.First(one => one.Id == job.MessageId);
            if (before.Attempts != job.Attempts) return;
            var wait = failure?.WaitAfter(job.Attempts);
            var status = failure is null ? MessageStatus.Sent : wait is null ? MessageStatus.Failed : MessageStatus.Pending;
            var after = before with { Message = sent, Status = status, Attempts = job.Attempts + 1, Error = failure?.Reason };
            states.Save(transaction, invoice,
                invoice with { Messages = [.. invoice.Messages.Select(one => one.Id == after.Id ? after : one)] });
            if (wait is not null) run.Repeat(transaction, clock.Scaled(wait.Value), job with { Attempts = after.Attempts });
        }, job.InvoiceId.RowKey);
}
