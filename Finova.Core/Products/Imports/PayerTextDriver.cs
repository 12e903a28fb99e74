using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

[StoredAs("text_payer")]
public sealed record TextPayer(ObjectId BillId, PhoneNumber Phone, Language Language, int Attempts = 0) : Job
{
    /// <summary>The number to give, in place of the bill's own.</summary>
    public LipaNumber? StandingAlias { get; init; }

    /// <summary>Set if it is not the import that issued the bill.</summary>
    public ObjectId? ImportId { get; init; }

    public override JobPace Pace => JobPace.CallsProvider;
}

/// <summary>Texts each payer in an import their Lipa Number. The job is stored with the bill, so it is sent once.</summary>
[Service]
public sealed class PayerTextDriver(IStore store, AccountActions accounts, Messenger messenger, Clock clock) : IJobHandler<TextPayer>
{
    public async Task RunAsync(TextPayer job, JobRun run)
    {
        var bill = (await store.ReadAsync<Bill>(run.Partition, job.BillId.RowKey))!;
        if (!await run.ClaimAsync(Messenger.LongestSend)) return;
        var realm = BookId.Of(run.Partition).Realm;
        var failure = !bill.IsActiveAt(clock.Now) ? null
            : await accounts.StopsCollectionsAsync(realm.Account, bill.EntityId)
                ? new MessageFailure(Pause.Suspended.Message, IsFinal: true)
            : await messenger.SendAsync(realm, MessageOf(job, bill));
        await run.FinishAsync(async transaction =>
        {
            if (failure is null) return;
            if (failure.WaitAfter(job.Attempts) is { } wait)
            {
                run.Repeat(transaction, clock.Scaled(wait), job with { Attempts = job.Attempts + 1 });
                return;
            }
            var import = (await transaction.ReadAsync<Import>((job.ImportId ?? bill.ImportId)!.RowKey))!;
            transaction.Put(import.Id.RowKey, import with { TextsFailed = import.TextsFailed + 1 });
        });
    }

    private static OutgoingMessage MessageOf(TextPayer job, Bill bill)
    {
        var (about, due) =
            (OutgoingMessage.OneLine($"{bill.PayeeName}: {bill.Name}, {bill.Memo}"), bill.AmountDue.RoundUpToPayable().Written);
        var (hasFee, number) = (bill.Total > bill.MerchantAmount, job.StandingAlias ?? bill.Number);
        var text = job.Language == Language.Sw
            ? $"{about}. Lipa {due}{(hasFee ? " (pamoja na gharama ya huduma)" : "")} kwa Lipa Namba {number}."
            : $"{about}. Pay {due}{(hasFee ? " (service fee included)" : "")} to Lipa Number {number}.";
        return new(MessageChannel.Sms, job.Phone.Value, MessageKind.LipaNumber, job.Language, Subject: "", text, Values: []);
    }
}
