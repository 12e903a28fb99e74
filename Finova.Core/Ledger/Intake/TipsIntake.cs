using System.Text.Json.Serialization;
using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

/// <summary>The aggregator's answer format. Only a lookup or a validation is ever refused with a code other than 000.</summary>
public sealed record TipsReply(
    string? Reference, string Resultcode, string Result, string Message,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Name = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Amount = null);

/// <summary>Answers the aggregator. For a notification it does the least it can: store, enqueue, answer.</summary>
[Service]
public sealed class TipsIntake(Inbox inbox, BillFinder bills, BillOwners owners, AccountActions accounts, Settings settings, Clock clock,
    Stamps stamps)
{
    /// <summary>The token decides the mode. With no token configured, nothing gets in.</summary>
    public Result<Mode> Authenticate(string? token) =>
        Is(token, settings.Tips.LiveToken) | Is(token, settings.Tips.PreviousLiveToken) ? Mode.Live
        : Is(token, settings.Tips.TestToken) | Is(token, settings.Tips.PreviousTestToken) ? Mode.Test
        : new Refusal(RefusalKind.Unauthenticated, "invalid_token", "The bearer token is missing or wrong.");

    /// <summary>The body is stored before it is judged, so an unreadable one reaches the exception queue.</summary>
    public async Task<Result<TipsReply>> NotifyAsync(Mode mode, byte[] body, string requestId)
    {
        using var span = Telemetry.Span("notification.receive")?.SetTag("finova.request_id", requestId);
        try
        {
            await inbox.StoreAsync(
                new Notification(stamps.Next(), mode, NotificationStep.Notification, body, requestId, TraceParent: span?.Id));
        }
        catch (Exception)
        {
            Telemetry.IntakeErrors.Add(1);
            throw;
        }
        return Remittance.Read(body).Map(remittance => Accept(remittance.Reference, "Received."));
    }

    public Task<Result<TipsReply>> LookUpAsync(Mode mode, byte[] body) =>
        WithActiveBillAsync(mode, body, (_, reference, bill) => Task.FromResult(Describe(reference, bill)));

    /// <summary>The last chance to refuse before money moves.</summary>
    public Task<Result<TipsReply>> ValidateAsync(Mode mode, byte[] body, string requestId) =>
        WithActiveBillAsync(mode, body, async (fields, reference, bill) =>
        {
            if (!Remittance.ReadAmount(fields.Text(new(), "amount") ?? "", fields.IsJsonNumber("amount")).IsOk(out var amount, out _)
                || !bill.Currency.Code.Equals(fields.Text(new(), "currency") ?? Currency.Tzs.Code, StringComparison.OrdinalIgnoreCase))
            {
                return Refuse(reference, "012", "The amount is not valid.");
            }
            if (!bill.IsStanding && amount.Value > bill.AmountDue.RoundUpToPayable().Major)
                return Refuse(reference, "014", $"Only {bill.AmountDue.ShortText} is due.");
            await inbox.StoreAsync(new Notification(stamps.Next(), mode, NotificationStep.Validation, body, requestId));
            // An amount of zero asks what is due.
            return amount.Value == 0 ? Describe(reference, bill) : Describe(reference, bill) with { Amount = null };
        });

    private static bool Is(string? token, string? expected) =>
        token is not null && !string.IsNullOrEmpty(expected) && ConstantTime.Same(token, expected);

    private static TipsReply Accept(string? reference, string message) => new(reference, "000", "SUCCESS", message);

    private static TipsReply Refuse(string? reference, string code, string message) => new(reference, code, "FAILED", message);

    private static TipsReply Describe(string? reference, Bill bill) =>
        Accept(reference, "The number can be paid.") with { Name = bill.Name, Amount = bill.AmountDue.RoundUpToPayable().ShortText };

    private async Task<Result<TipsReply>> WithActiveBillAsync(
        Mode mode, byte[] body, Func<NotificationFields, string?, Bill, Task<TipsReply>> answer)
    {
        if (!NotificationFields.Parse(body).IsOk(out var fields, out var refusal)) return refusal;
        var reference = fields.Text(new(), "reference");
        if (!LipaNumber.Parse(fields.Text(new(), "utilityref") ?? "").IsOk(out var number, out _)
            || await bills.FindAsync(mode, number) is not var (book, bill))
        {
            return Refuse(reference, "010", "There is no such Lipa Number.");
        }

        if (await accounts.StopsCollectionsAsync(book.Realm.Account, bill.EntityId))
            return Refuse(reference, "400", "This Lipa Number takes no payments at present.");
        if (owners.Of(bill.OwnerId)?.DescribeAsync(book.Realm, bill) is { } describing && await describing is var (name, due))
            bill = bill with { Name = name, Total = due };
        return bill.IsActiveAt(clock.Now)
            ? await answer(fields, reference, bill)
            : Refuse(reference, "400", $"This Lipa Number is {bill.StatusAt(clock.Now).Name()}.");
    }
}
