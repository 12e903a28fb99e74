using System.Text;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

/// <summary>Decides who is to be texted what they owe. <see cref="ReminderDriver"/> sends the texts.</summary>
[Service]
public sealed class ReminderActions(
    IStore store, IBlobs blobs, Writer writer, BillActions issuer, EntityActions entities, Receivables receivables,
    CustomerActions customers,
    ImportActions imports, ImportParts parts, Messenger messenger, Stamps stamps)
{
    public const string Container = "reminders";

    private const int MaxUnreachedShown = 5000;

    public async Task<Result<ReminderReply>> CreateAsync(Caller caller, NewReminder request)
    {
        var (realm, book) = (caller.Realm, BookId.Of(caller.Realm, request.EntityId));
        if (await writer.EarlierResultAsync<Reminder>(book.Partition, caller.Operation) is { } earlier) return await ReplyAsync(earlier);
        if (!(await entities.FindAsync(realm, request.EntityId)).IsOk(out var entity, out var refusal)) return refusal;
        if (((await issuer.PayeeAsync(realm, entity.AppId, entity.Id)).Refusal
            ?? messenger.WhyNot(realm, MessageChannel.Sms)) is { } stopped)
        {
            return stopped;
        }

        if (!(await ChooseAsync(realm, entity, request)).IsOk(out var owed, out refusal)) return refusal;

        var today = EastAfrica.DayOf(owed.At);
        var (targets, skipped, due) = await PlanAsync(realm, owed,
            await RemindedPhones.ReadAsync(new StoredRows(store, book.Partition), today));
        var reminder = new Reminder(
            new ObjectId(Reminder.Kind, book.Key, stamps.Next()), realm, entity.Id, request.Language ?? Language.Sw, due, targets.Count,
            skipped.Count);
        if (request.DryRun == true) return new ReminderReply(ViewOf(reminder, skipped) with { Id = null, Status = ReminderStatus.Preview });

        await WriteAsync(reminder, "skipped", skipped);
        foreach (var (part, some) in targets.Chunk(ReminderDriver.PartSize).Index()) await WriteAsync(reminder, $"{part}", some);
        var started = await writer.WriteOnceAsync<Reminder>(book.Partition, caller.Operation, async transaction =>
        {
            var reminded = await RemindedPhones.ReadAsync(transaction, today);
            var hashes = targets.ConvertAll(target => RemindedPhones.HashOf(target.Phone));
            if (reminded.Overlaps(hashes))
                return Refusal.InvalidState("Someone has just reminded some of these phones. Look again at who is left.");
            if (reminded.Count + hashes.Count > RemindedPhones.Max)
                return Refusal.Invalid("too_many_reminders", $"An entity can remind {RemindedPhones.Max} phones a day. Choose fewer.");
            transaction.Put(RemindedPhones.RowKey, new RemindedPhones(today, string.Concat(reminded.Concat(hashes))));
            transaction.Add(reminder.Id.RowKey, reminder);
            if (targets.Count > 0) transaction.Start(new SendReminders(reminder.Id));
            return reminder;
        });
        return started.Map(made => new ReminderReply(ViewOf(made, skipped)));
    }

    public async Task<Result<ReminderReply>> GetAsync(Realm realm, ObjectId id) =>
        (await store.FindAsync<Reminder>(realm, Reminder.Kind, id, Refusal.NotFound("reminder"))).IsOk(out var reminder, out var absent)
            ? await ReplyAsync(reminder)
            : absent;

    /// <summary>Empty if the blob is gone, as it is after a restore from a backup alone.</summary>
    internal async Task<T[]> ReadAsync<T>(Reminder reminder, string part) =>
        await blobs.ReadAsync(Container, NameOf(reminder, part)) is { } bytes ? Stored.Parse<T[]>(Encoding.UTF8.GetString(bytes)) : [];

    private static string NameOf(Reminder reminder, string part) => $"{reminder.Realm}/{reminder.Id}/{part}.json";

    private static ReminderView ViewOf(Reminder reminder, IEnumerable<Unreached> unreached) => new(
        reminder.Id, reminder.Done < reminder.Targets ? ReminderStatus.Sending : ReminderStatus.Completed, reminder.EntityId,
            reminder.Targets,
        reminder.Sent, reminder.Due.Text, reminder.Due.Currency, reminder.Skipped + reminder.Done - reminder.Sent,
        [.. unreached.Take(MaxUnreachedShown)], reminder.Realm.IsLive, reminder.Stamp.At);

    private Task WriteAsync<T>(Reminder reminder, string part, IEnumerable<T> items) =>
        blobs.WriteAsync(Container, NameOf(reminder, part), Encoding.UTF8.GetBytes(Stored.Json(items)));

    private async Task<ReminderReply> ReplyAsync(Reminder reminder)
    {
        var missed = await store.ScanAsync(reminder.Id.BookIn(reminder.Realm).Partition, KeyRange.Prefix(reminder.UnreachedPrefix))
            .SelectMany(row => row.As<Unreached[]>()).Take(MaxUnreachedShown).ToListAsync();
        return new(ViewOf(reminder, missed.Concat(await ReadAsync<Unreached>(reminder, "skipped"))));
    }

    private async Task<Result<Owed>> ChooseAsync(Realm realm, Entity entity, NewReminder request)
    {
        HashSet<LipaNumber>? imported = null;
        if (request.ImportId is { } id)
        {
            if (!(await imports.FindAsync(realm, id)).IsOk(out var import, out _) || import.EntityId != entity.Id)
                return Refusal.BadField("import_id", "is not that of an import of this entity");
            if (import.Status == ImportStatus.Processing)
                return Refusal.InvalidState("This import is still being issued. Wait until it has ended.");
            imported = await parts.AllAsync(import).Select(line => line.Alias).OfType<LipaNumber>().ToHashSetAsync();
        }

        var owed = await receivables.OfAsync(realm, entity);
        if (request.Group is not null) owed = owed.InGroup(request.GroupBy!, request.Group);
        return owed with
        {
            Bills = [.. owed.Bills.Where(bill =>
                imported?.Contains(bill.Number) != false && (request.OverdueOnly != true || bill.DaysOverdueAt(owed.At) > 0))],
        };
    }

    private async Task<(List<ReminderTarget> Targets, List<Unreached> Skipped, Money Due)> PlanAsync(Realm realm, Owed owed,
        HashSet<string> reminded)
    {
        var contacts = await customers.ContactsAsync(realm, owed.Bills.Select(bill => bill.CustomerId));
        var (targets, skipped, due) = (new List<ReminderTarget>(), new List<Unreached>(), owed.Sum([]));
        foreach (var bills in owed.Bills.Reverse().GroupBy(bill => Payers.PhoneOf(bill, contacts)))
        {
            UnreachedReason? reason = bills.Key is null ? UnreachedReason.NoPhone
                : !bills.Key.IsMobile ? UnreachedReason.NotMobile
                : reminded.Contains(RemindedPhones.HashOf(bills.Key)) ? UnreachedReason.RemindedToday
                : null;
            if (reason is not null)
            {
                skipped.AddRange(bills.Select(bill => new Unreached(bill.Name, bill.Number, bills.Key, reason.Value)));
                continue;
            }

            targets.Add(new(bills.Key!, [.. bills.Select(bill => bill.Id)]));
            due += owed.Sum(bills);
        }

        return (targets, skipped, due);
    }
}

public static class Payers
{
    /// <summary>An invoice goes to its customer's present phone. Any other bill may name a phone of its own.</summary>
    public static PhoneNumber? PhoneOf(Bill bill, IReadOnlyDictionary<ObjectId, Contact> contacts)
    {
        var present = bill.CustomerId is { } id ? contacts.GetValueOrDefault(id)?.Phone : null;
        return bill.InvoiceId is null ? bill.Phone ?? present : present ?? bill.Phone;
    }
}
