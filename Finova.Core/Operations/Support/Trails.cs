using System.Text;
using System.Text.Json;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Operations;

/// <param name="Raw">A call exactly as it came.</param>
public sealed record Step(DateTimeOffset At, string What, string? Raw = null);

/// <summary>All that happened to one thing, oldest first.</summary>
/// <param name="Book">Null for what is in no book.</param>
public sealed record Trail(string Title, string Id, AccountId? Account, BookId? Book, IReadOnlyList<Step> Steps);

/// <summary>Tells one payment's story for support, from the notification to the payout.</summary>
[Service]
public sealed class Trails(
    IStore store, Lists lists, Transids transids, Arrivals arrivals, Journal journal, BatchLines batches, PayoutFinder payouts,
    WebhookActions webhooks, BillHistory history, SupportIndex index, Clock clock)
{
    private const int MaxCalls = 10;

    /// <summary>A repeat or a validation leads to the same trail as the notification that was booked.</summary>
    public async Task<Trail> OfAsync(Notification notification)
    {
        if (await CaseOfAsync(notification.Mode, notification.Id) is { } own) return await OfAsync(notification.Mode, own, notification);
        if (!Remittance.Read(notification.Body).IsOk(out var said, out _)
            || await transids.FindAsync(notification, said.Transid) is not { } claim)
        {
            return new($"A call about {said?.Transid ?? "no transid"}, which booked nothing", said?.Transid
                ?? notification.RequestId, null, null, [StepOf(notification)]);
        }

        return (await arrivals.OfAsync(claim)).PaymentId is { } id
            && await store.ReadAsync<Payment>(claim.Bill!.Book.Partition, id.RowKey) is { } payment
            ? await OfAsync(claim.Bill.Book, payment, notification)
            : await CaseOfAsync(notification.Mode, claim.Id) is { } found ? await OfAsync(notification.Mode, found, notification)
            : new($"{said.Transid}, which is still being booked", said.Transid, null, null, [StepOf(notification)]);
    }

    /// <summary>Null if there is no such row.</summary>
    public async Task<Trail?> OfAsync(BookId book, string rowKey)
    {
        if (await store.ReadAsync(book.Partition, rowKey) is not { } row) return null;
        switch (rowKey.Split(':')[0])
        {
            case Payment.Kind:
                return await OfAsync(book, row.As<Payment>());
            case ExceptionCase.Kind:
                return await OfAsync(book.Realm.Mode, row.As<ExceptionCase>());
            case Payout.SettlementKind or Payout.RefundKind or Payout.RecipientKind or Payout.FeesKind:
                var payout = row.As<Payout>();
                return Make($"{payout.Kind} of {payout.Amount.Written}", payout.Id, book, StepsOf(payout));
            case Bill.Kind or Bill.StandingKind:
                var bill = row.As<Bill>();
                return Make($"Lipa Number {bill.Number} for {bill.Name}, {bill.Memo}: {bill.StatusAt(clock.Now).Name()}", bill.Id, book,
                [
                    new(bill.Stamp.At, $"Issued by {bill.PayeeName}. {bill.AmountDue.Written} of {bill.Total.Written} is now due."),
                    .. (await history.OfAsync(book.Realm, bill.Id)).Select(note => new Step(note.At, $"{note.What} ({note.By})")),
                ]);
            default:
                var id = ObjectId.Restore(JsonElement.Parse(row.KnownJson()).GetProperty("id").GetString()!);
                return Make($"{id}", id, book, [new(id.Stamp.At, "It was made. This is what is stored of it now.", row.Json)]);
        }
    }

    private static Trail Make(string title, ObjectId id, BookId book, IEnumerable<Step> steps) =>
        new(title, id.ToString(), book.IsPlatform ? null : book.Realm.Account, book, [.. steps.Distinct().OrderBy(step => step.At)]);

    private static Step StepOf(Notification call) =>
        new(call.Id.At, $"A {call.Step.Name()} came, as request {call.RequestId}.", Encoding.UTF8.GetString(call.Body));

    private static IEnumerable<Step> StepsOf(Payout payout) =>
        PayoutAttemptView.Of(payout).Select(attempt => new Step(attempt.SentAt!.Value,
            $"Sent as {attempt.Reference} to {attempt.Destination?.Written ?? "its provider"}: {attempt.Status.Name()}. "
            + $"{attempt.ProviderReference} {attempt.Reason}".Trim()))
        .Prepend(new(payout.Stamp.At, $"{payout.Kind} {payout.Id} of {payout.Amount.Written} was opened. It is {payout.Status.Name()}."));

    private Task<ExceptionCase?> CaseOfAsync(Mode mode, Stamp id) =>
        store.ReadAsync<ExceptionCase>(BookId.Suspense(mode).Partition, new ObjectId(ExceptionCase.Kind, "", id).RowKey);

    private async Task<IEnumerable<Step>> CallsAsync(Mode mode, string? transid, Notification? known) =>
        (transid is null ? []
            : (await index.NotificationsAsync(mode, transid, await lists.TargetsAsync(SupportLists.Of(transid), MaxCalls))).Found)
        .Append(known).OfType<Notification>().DistinctBy(call => call.Id).Take(MaxCalls).Select(StepOf);

    private async Task<Trail> OfAsync(Mode mode, ExceptionCase found, Notification? known = null) =>
        Make($"A case{(found.Held is { } held ? $" of {held.Written}" : "")}: {found.Reason.Name().Replace('_', ' ')}", found.Id,
            BookId.Suspense(mode),
        [
            .. await CallsAsync(mode, found.Remittance?.Transid, known),
            new(found.Stamp.At, $"It went to the exception queue. {found.Detail}"),
            .. found.Resolution is { } end ? new[] { new Step(end.At, $"Closed by {end.By}: {end.Note}") } : [],
            .. found.Resolution?.Became is { } row ? (await OfAsync(BookId.Of(row.Partition), row.Key))?.Steps ?? [] : [],
        ]);

    private async Task<Trail> OfAsync(BookId book, Payment payment, Notification? known = null)
    {
        List<Step> steps = [.. await CallsAsync(book.Realm.Mode, payment.Remittance.Transid, known)];
        foreach (var part in (await new StoredRows(store, book.Partition).WithAppliedAsync(payment)).Take(MaxCalls))
        {
            var entry = await journal.EntryAsync(book, part.Sequence);
            steps.Add(new(part == payment ? entry.At : part.Stamp.At,
                $"{part.Amount.Written} was booked to Lipa Number {part.Number} ({part.Name}, {part.Memo}) of {part.EntityId}, "
                + $"as entry {entry.Sequence}."));
            if (part.WebhookId != Payment.NoWebhook && (await webhooks.GetAsync(book.Realm, part.WebhookId)).IsOk(out var sent, out _))
            {
                steps.AddRange(sent.Webhook.Attempts.Select(attempt => new Step(attempt.SentAt,
                        $"Webhook {part.WebhookId} to {attempt.Url}: "
                        + $"{(attempt.Succeeded ? "delivered" : attempt.Error?.TrimEnd('.') ?? $"answered {attempt.StatusCode}")}."))
                    .DefaultIfEmpty(new Step(entry.At, $"Webhook {part.WebhookId} is {sent.Webhook.Status.Name()}.")));
            }
            if (await batches.BatchOfAsync(book, entry) is { } batch) steps.AddRange(StepsOf(batch));
        }
        steps.AddRange((await payouts.RefundsOfAsync(book.Realm, payment.Id)).SelectMany(StepsOf));
        return Make($"Payment {payment.Remittance.Transid} of {payment.Amount.Written}", payment.Id, book, steps);
    }
}
