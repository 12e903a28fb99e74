using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

[StoredAs("send_reminders")]
public sealed record SendReminders(ObjectId ReminderId) : Job
{
    /// <summary>Thousands of reminders must not stand in front of a receipt or a sign-in code.</summary>
    public override JobPace Pace => JobPace.LowPriority;
}

/// <summary>Sends a reminder's texts, a few at a time. Each says what is due at that moment.</summary>
[Service]
public sealed class ReminderDriver(
    IStore store, ReminderActions reminders, PayerFinder payers, AccountActions accounts, Messenger messenger, PublicUrl publicUrl,
    Clock clock)
    : IJobHandler<SendReminders>
{
    public const int PartSize = 500;

    /// <summary>A crash between sending and recording repeats no more than these.</summary>
    private const int AtOnce = 20;

    private const int BillsNamed = 4;

    public async Task RunAsync(SendReminders job, JobRun run)
    {
        if (!await run.ClaimAsync(Messenger.LongestSend)) return;
        var reminder = (await store.ReadAsync<Reminder>(run.Partition, job.ReminderId.RowKey))!;
        var part = await reminders.ReadAsync<ReminderTarget>(reminder, $"{reminder.Done / PartSize}");
        var isPaused = await accounts.StopsCollectionsAsync(reminder.Realm.Account, reminder.EntityId);
        var outcomes = await Task.WhenAll(part.Skip(reminder.Done % PartSize).Take(AtOnce).Select(target =>
            SendAsync(reminder, target, isPaused)));
        var missed = outcomes.OfType<Unreached>().ToArray();

        await run.FinishAsync(async transaction =>
        {
            if ((await transaction.ReadAsync<Reminder>(reminder.Id.RowKey))!.Done != reminder.Done) return;
            var done = outcomes.Length == 0 ? reminder.Targets : reminder.Done + outcomes.Length;
            transaction.Put(reminder.Id.RowKey, reminder with { Done = done, Sent = reminder.Sent + outcomes.Length - missed.Length });
            if (done < reminder.Targets) run.Repeat(transaction, TimeSpan.Zero);
            if (missed.Length == 0) return;

            // A phone that got nothing can be tried again today.
            transaction.Put($"{reminder.UnreachedPrefix}{reminder.Done:D6}", missed);
            var day = EastAfrica.DayOf(reminder.Stamp.At);
            if ((await transaction.ReadAsync<RemindedPhones>(RemindedPhones.RowKey))?.Day != day) return;
            var still = (await RemindedPhones.ReadAsync(transaction, day)).Except(missed.Select(one => RemindedPhones.HashOf(one.Phone!)));
            transaction.Put(RemindedPhones.RowKey, new RemindedPhones(day, string.Concat(still)));
        }, reminder.Id.RowKey);
    }

    private async Task<Unreached?> SendAsync(Reminder reminder, ReminderTarget target, bool isPaused)
    {
        List<Bill> bills = [];
        foreach (var id in target.Bills) bills.Add((await store.ReadAsync<Bill>(id.BookIn(reminder.Realm).Partition, id.RowKey))!);
        var open = bills.FindAll(bill => bill.IsActiveAt(clock.Now));
        if (open.Count == 0) return new(bills[0].Name, bills[0].Number, target.Phone, UnreachedReason.NothingDue);

        var failure = isPaused ? new MessageFailure(Pause.Suspended.Message)
            : await messenger.SendAsync(reminder.Realm, new OutgoingMessage(
            MessageChannel.Sms, target.Phone.Value, MessageKind.Reminder, reminder.Language, Subject: "", await TextAsync(reminder, open),
            Values: []));
        return failure is null ? null : new(open[0].Name, open[0].Number, target.Phone, UnreachedReason.NotSent, failure.Reason);
    }

    /// <summary>It names a payer account's number in place of each of its bills.</summary>
    private async Task<string> TextAsync(Reminder reminder, List<Bill> bills)
    {
        var isSwahili = reminder.Language == Language.Sw;
        List<string> debts = [];
        foreach (var ofOne in bills.GroupBy(bill => bill.CustomerId))
        {
            if (ofOne.Key is { } customer
                && (await payers.FindAsync(reminder.Realm, PayerAccount.IdOf(reminder.Id.BookKey, customer))).IsOk(out var payer, out _))
            {
                debts.Add($"{Debt(ofOne.First().Name, ofOne, payer.Number)} {publicUrl.Of(payer.PagePath)}");
            }
            else
            {
                debts.AddRange(ofOne.Select(bill => Debt($"{bill.Name}, {bill.Memo}", [bill], bill.Number)));
            }
        }

        var rest = debts.Count <= BillsNamed ? "" : isSwahili ? $" Na bili nyingine {debts.Count - BillsNamed}."
            : $" And {debts.Count - BillsNamed} more.";
        var total = debts.Count == 1 ? "" : $" {(isSwahili ? "Jumla" : "In all")} {Due(bills).Written}.";
        return OutgoingMessage.OneLine($"{bills[0].PayeeName}: {string.Join(' ', debts.Take(BillsNamed))}{rest}{total}");

        string Debt(string about, IEnumerable<Bill> owed, LipaNumber number)
        {
            about = string.Concat(about.EnumerateRunes().Take(60));
            return isSwahili ? $"{about}. Lipa {Due(owed).Written} kwa Lipa Namba {number}."
                : $"{about}. Pay {Due(owed).Written} to Lipa Number {number}.";
        }

        Money Due(IEnumerable<Bill> owed) => Money.Sum(owed.Select(bill => bill.AmountDue), bills[0].Currency).RoundUpToPayable();
    }
}
