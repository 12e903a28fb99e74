using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

/// <summary>What a merchant does with a payment request: make it, complete it, cancel it.</summary>
[Service]
public sealed class RequestActions(
    Writer writer, BillActions issuer, BillFinder bills, ExternalIds externalIds, ChargeProviders providers, RequestFinder requests,
    RequestDriver driver, Hosting hosting, Clock clock, Stamps stamps)
{
    private static readonly TimeSpan Longest = TimeSpan.FromHours(24);

    public async Task<Result<PaymentRequest>> CreateAsync(Caller caller, NewPaymentRequest asked)
    {
        Bill? existing = null;
        if (asked.NamesABill && !(await bills.FindAsync(caller.Realm, asked)).IsOk(out existing, out var absent)) return absent;
        var book = BookId.Of(caller.Realm, existing?.EntityId ?? asked.EntityId!);
        var made = await writer.EarlierResultAsync<PaymentRequest>(book.Partition, caller.Operation)
            ?? await OpenAsync(caller, book, asked, existing);
        return made.IsOk(out var request, out var refusal) ? await driver.SendAsync(request) : refusal;
    }

    public async Task<Result<PaymentRequest>> UpdateAsync(Caller caller, ObjectId id, PaymentRequestChanges changes)
    {
        var changed = await ChangeAsync(caller, id, async (transaction, before) =>
        {
            var request = before with
            {
                Phone = changes.Phone ?? before.Phone,
                Email = changes.Email ?? before.Email,
                MobileProvider = changes.MobileProvider ?? before.MobileProvider,
            };
            if (request != before && before.Status != RequestStatus.Incomplete)
                return Refusal.InvalidState($"This request is {before.Status.Name()}, so only its metadata can change.");
            if (changes.Has(nameof(changes.Metadata))) request = request with { Metadata = changes.Metadata ?? Metadata.Empty };
            return before.Status == RequestStatus.Incomplete ? await ReadyAsync(transaction, request) : request;
        });
        return changed.IsOk(out var after, out var refusal) ? await driver.SendAsync(after) : refusal;
    }

    /// <summary>No provider can take a prompt back, so money may still come. It is then late.</summary>
    public Task<Result<PaymentRequest>> CancelAsync(Caller caller, ObjectId id) => ChangeAsync(caller, id, (_, request) =>
        Task.FromResult<Result<PaymentRequest>>(request.IsOpen || request.Status == RequestStatus.Failed
            ? request with { Status = RequestStatus.Canceled, Reason = RequestReason.CanceledByMerchant }
            : Refusal.InvalidState($"This request is {request.Status.Name()}, so it cannot be canceled.")));

    private static Refusal Taken(PaymentRequest existing) =>
        ExternalIds.Taken("payment_request", $"Payment request {existing.Id}", PaymentRequestView.Of(existing));

    /// <summary>Fixes the amount, and makes the request pending if it has all that its channel needs.</summary>
    private static async Task<Result<PaymentRequest>> ReadyAsync(Transaction transaction, PaymentRequest request)
    {
        var bill = (await transaction.ReadAsync<Bill>(request.BillId.RowKey))!;
        if ((bill.WhyNotPayableAt(transaction.Now) ?? PhoneProblem(request.Channel, request.Phone, bill.Currency)) is { } refusal)
            return refusal;
        request = request with
        {
            Amount = bill.IsStanding ? request.Amount : bill.AmountDue.RoundUpToPayable(),
            Simulated = request.Simulated is null ? null : SimulatedCharges.OutcomeOf(request, bill),
        };
        if (request.MissingField is not null) return request;
        if (request.IsPush && await PushMatching.WatchAsync(transaction, request) is { } tooMany) return tooMany;
        return request with { Status = RequestStatus.Pending };
    }

    private static Refusal? PhoneProblem(RequestChannel channel, PhoneNumber? phone, Currency currency) =>
        channel == RequestChannel.MobileMoney && phone is not null && phone.WhyNotWalletFor(currency) is { } problem
            ? Refusal.BadField("phone", problem)
            : null;

    private async Task<Result<PaymentRequest>> OpenAsync(Caller caller, BookId book, NewPaymentRequest asked, Bill? existing)
    {
        var currency = existing?.Currency ?? asked.Currency!;
        if ((Check(asked, existing) ?? PhoneProblem(asked.Channel, asked.Phone, currency)) is { } bad) return bad;
        var payee = issuer.PayeeAsync(caller.Realm, existing?.AppId ?? asked.AppId!, existing?.EntityId ?? asked.EntityId!, asked.Currency);
        if (!(await payee).IsOk(out var entity, out var refusal)) return refusal;
        if (!providers.Choose(caller.Realm, asked.Channel, currency, asked.Provider).IsOk(out var chosen, out refusal)) return refusal;
        var wanted = new ObjectId(PaymentRequest.Kind, book.Key, stamps.Next());
        if (!(await externalIds.ReserveAsync<PaymentRequest>(caller, asked.ExternalId, wanted, Taken)).IsOk(out var id, out refusal))
            return refusal;

        var metadata = asked.Metadata ?? Metadata.Empty;
        var drawn = existing ?? await issuer.DrawUpAsync(caller.Realm, entity, new BillDraft(
            asked.Name ?? "Payment", asked.Memo ?? id.ToString(), asked.MerchantAmount!.In(currency).Value, metadata, asked.ExternalId));
        if (!drawn.IsOk(out var bill, out refusal)) return refusal;
        var expiresAt = asked.ExpiresAt ?? clock.Now + (asked.Channel == RequestChannel.BankTransfer ? Longest : TimeSpan.FromHours(1));
        if (bill.ExpiresAt < expiresAt) expiresAt = bill.ExpiresAt.Value;
        var draft = new PaymentRequest(
            id, caller.Realm, bill.Id, bill.Number, bill.AppId, bill.EntityId, bill.PayeeName, bill.Name,
            asked.Channel, chosen.Provider, asked.Amount?.In(currency).Value ?? bill.Total, expiresAt, metadata)
        {
            Phone = asked.Phone,
            Email = asked.Email,
            MobileProvider = asked.MobileProvider,
            WebhookUrl = asked.WebhookUrl,
            ReturnUrl = asked.ReturnUrl,
            ExternalId = asked.ExternalId,
            InvoiceId = bill.InvoiceId,
            OwnsBill = existing is null,
            Simulated = chosen.IsSimulated ? SimulatedOutcome.Waits : null,
        };

        return await writer.WriteOnceAsync<PaymentRequest>(book.Partition, caller.Operation, async transaction =>
        {
            if (await ExternalIds.GuardAsync<PaymentRequest>(transaction, id, Taken) is { } taken) return taken;
            if (existing is null && await transaction.AddAsync(caller.Realm, bill) is { } lost) return lost;
            if (existing is { IsShared: false })
                await transaction.ChangeBillAsync(bill.Id, latest => latest with { IsShared = true });
            if (!(await ReadyAsync(transaction, draft)).IsOk(out var request, out var unready)) return unready;
            transaction.List(RequestFinder.All(caller.Realm), id.Stamp, id.RowKey);
            transaction.List(RequestFinder.ByNumber(caller.Realm, bill.Number), id.Stamp, id.RowKey);
            return await transaction.SaveAsync(null, request);
        });
    }

    private Refusal? Check(NewPaymentRequest asked, Bill? existing)
    {
        var problems = new Problems();
        if (existing?.IsStanding == true && asked.Amount is { } amount)
            problems.Take(nameof(asked.Amount), amount.PayableIn(existing.Currency));
        else if (existing?.IsStanding == true) problems.Add(nameof(asked.Amount), "is required for a payer account's number");
        else if (asked.Amount is not null) problems.Add(nameof(asked.Amount), "goes only with a payer account's number");
        if (asked.WebhookUrl?.ProblemOn(hosting) is { } problem) problems.Add(nameof(asked.WebhookUrl), problem);
        if (asked.ExpiresAt <= clock.Now || asked.ExpiresAt > clock.Now + Longest)
            problems.Add(nameof(asked.ExpiresAt), "must be within the next 24 hours");
        return problems.Refusal;
    }

    private async Task<Result<PaymentRequest>> ChangeAsync(
        Caller caller, ObjectId id, Func<Transaction, PaymentRequest, Task<Result<PaymentRequest>>> change) =>
        (await requests.FindAsync(caller.Realm, id)).Refusal
        ?? await writer.WriteOnceAsync<PaymentRequest>(id.BookIn(caller.Realm).Partition, caller.Operation, async transaction =>
        {
            var before = (await transaction.ReadAsync<PaymentRequest>(id.RowKey))!;
            return (await change(transaction, before)).IsOk(out var after, out var refusal)
                ? await transaction.SaveAsync(before, after)
                : refusal;
        });
}
