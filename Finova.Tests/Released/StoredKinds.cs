using Finova.Core.Foundation;
using Finova.Functions.Adapters;

namespace Finova.Tests.Released;

/// <summary>The record behind each kind of row, blob, secret and message. Records are named as text because some are private.</summary>
internal static class StoredKinds
{
    /// <summary>A row's kind is its table, and its key up to the first colon.</summary>
    private const string Table = """
        Accounts/account Account, Accounts/app App, Accounts/entity Entity, Accounts/key ApiKey, Accounts/limits Limits,
        Accounts/user User, Accounts/endpoints WebhookEndpoint[], Accounts/kyc KycFile, activity ActivityRecord,
        Accounts/spent Budgets+Spent, Accounts/warnings OwnerAlertDriver+Burst, Platform/approval Approval, Platform/stranger Tally[],
        Agenda/at Alarm, Audit AuditRecord,
        Books/bill Bill, Books/entry Entry, Books/pay Payment, Books/stl Payout, Books/ref Payout, Books/rcp Payout,
        Books/webhook Webhook, Books/case ExceptionCase, Books/cus Customer, Books/cb Chargeback, Books/fiscal FiscalDevice,
        Books/fiscal-document FiscalDocument, Books/imp Import, Books/inv Invoice, Books/invoice-counter InvoiceStates+Counter,
        Books/preq PaymentRequest, Books/pushes PushPair[], Books/reserve Reserve, Books/recipients Recipient[],
        Books/open Bill, Books/stand Bill, Books/payer PayerAccount, Books/rem Reminder, Books/reminded RemindedPhones,
        Books/unreached Unreached[], Claims/payer-page RowAddress, reminder-part ReminderTarget[],
        Books/import-layout ImportAnswers, Platform/ledger LedgerName, Platform/outbox Outbox+Piece, Platform/recovered PayoutLog+Recovered,
        change-log Segment, backup-progress BackupProgress, Books/closing Closing, Books/fee Payout, Books/count CashCount,
        Books/unexplained CashCount[], Platform/indexed SupportIndex+Progress, Books/note BillNote, Books/cn CreditNote,
        Books/credit-note-counter InvoiceStates+Counter,
        Books/sub Subscription, Books/trf Transfer, Books/transferred TransferGate+Spent,
        Claims/number BillAddress, Claims/transid TransidClaim, Claims/own TransidClaim, Claims/external ObjectId,
        Claims/keyring Keyring+CurrentKey, Claims/page RowAddress, Claims/reference RowAddress, Claims/charge RowAddress,
        Claims/flutterwave-refund RefundReceipt, Idempotency/key IdempotentRequests+KeyUse, Inbox/done InboxBatch,
        Inbox/pending InboxBatch, Listings RowAddress, Platform/timer Heartbeats+Beat, Platform/added NumberRange[],
        Platform/range NumberSupply+Progress, Platform/skip NumberSupply+Skip, Platform/rates Rate[],
        Platform/found ReconciliationParts+Pointer, Platform/run ReconciliationRun, Platform/layout StatementLayout,
        Platform/block WebhookIds+Block, Platform/counter WebhookIds+Counter, head Head, job ScheduledJob,
        payout-log PayoutLogRecord, imports ImportParts+Part, import-previews ImportUpload, statement-row AggregatorRow,
        finding Finding, fiscal-key FiscalKey, saved-customer SavedCustomer, manifest Manifest,
        jobs JobMessage, notifications InboxMessage, webhook-round WebhookRound, payout-round PayoutRound, fiscal-round FiscalRound
        """;

    public static readonly Dictionary<string, Type> All = Table.Split(',', StringSplitOptions.TrimEntries)
        .Select(pair => pair.Split(' ')).ToDictionary(pair => pair[0], pair => Find(pair[1]));

    public static Type OfRow(string table, string key) =>
        key.StartsWith("fiscal:") ? All["Books/fiscal-document"]
        : All.GetValueOrDefault($"{table}/{key.Split(':')[0]}") ?? All.GetValueOrDefault(table) ?? All[key.Split(':')[0]];

    /// <summary>Every property and choice that can be stored, whether or not the recorded data happens to use it.</summary>
    public static IEnumerable<string> Shapes() => All.SelectMany(kind => ShapeOf(kind.Value, kind.Key)).Distinct();

    private static IEnumerable<string> ShapeOf(Type type, string path) =>
        Nullable.GetUnderlyingType(type) is { } inner ? ShapeOf(inner, path)
        : type.IsEnum ? Enum.GetValues(type).Cast<Enum>().Select(choice => $"{path} {choice.Name()}")
        : type == typeof(string) || TextConverter.IsText(type) ? [$"{path} text"]
        : type.IsArray ? ShapeOf(type.GetElementType(), $"{path}[]")
        : type.IsGenericType ? ShapeOf(type.GenericTypeArguments[^1], $"{path}[]")
        : !type.FullName.StartsWith("Finova") || type == typeof(Metadata) ? [$"{path} {type.Name}"]
        : type.GetProperties().Where(property => property.CanWrite && property.PropertyType != typeof(Reach))
            .SelectMany(property => ShapeOf(property.PropertyType, $"{path}.{Wire.Name(property.Name)}"))
            .Concat(StoredFamilies.KindsOf(type)
                .SelectMany(kind => ShapeOf(kind.Key, $"{path}:{kind.Value}").Append($"{path}:{kind.Value}")));

    private static Type Find(string name) => name.EndsWith("[]") ? Find(name[..^2]).MakeArrayType()
        : new[] { typeof(Wire), typeof(TableStore) }.SelectMany(one => one.Assembly.GetTypes())
            .First(type => type.FullName.EndsWith($".{name}"));
}
