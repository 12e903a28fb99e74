namespace Finova.Payments;

/// <summary>Safe to share between threads. A new resource is a file in <c>Resources</c> and a line here.</summary>
public sealed class FinovaClient(string apiKey, Uri baseUrl, FinovaClientOptions? options = null)
{
    private readonly Transport _http = new(apiKey, baseUrl, options ?? new());

    public AccountsResource Accounts => new(_http);
    public ActivityResource Activity => new(_http);
    public ApiKeysResource ApiKeys => new(_http);
    public AppsResource Apps => new(_http);
    public BalancesResource Balances => new(_http);
    public CurrencyPairsResource CurrencyPairs => new(_http);
    public CustomersResource Customers => new(_http);
    public EntitiesResource Entities => new(_http);
    public FiscalDevicesResource FiscalDevices => new(_http);
    public FiscalReceiptsResource FiscalReceipts => new(_http);
    public ImportsResource Imports => new(_http);
    public InvoicesResource Invoices => new(_http);
    public LedgerResource Ledger => new(_http);
    public PayerAccountsResource PayerAccounts => new(_http);
    public PaymentRequestsResource PaymentRequests => new(_http);
    public PaymentsResource Payments => new(_http);
    public ReceivablesResource Receivables => new(_http);
    public RecipientsResource Recipients => new(_http);
    public RefundsResource Refunds => new(_http);
    public RemindersResource Reminders => new(_http);
    public ReservesResource Reserves => new(_http);
    public SettlementsResource Settlements => new(_http);
    public StatementsResource Statements => new(_http);
    public StatusResource Status => new(_http);
    public SubscriptionsResource Subscriptions => new(_http);
    public TestPaymentsResource TestPayments => new(_http);
    public TillAliasesResource TillAliases => new(_http);
    public TransfersResource Transfers => new(_http);
    public WebhookEndpointsResource WebhookEndpoints => new(_http);
    public WebhookEventsResource WebhookEvents => new(_http);
    public WebhooksResource Webhooks => new(_http);
}

public sealed record FinovaClientOptions
{
    /// <summary>For each attempt.</summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(30);

    public int MaxRetries { get; init; } = 4;

    /// <summary>Your own, for a proxy or tracing. It should follow no redirects, and stays yours to dispose.</summary>
    public HttpClient? HttpClient { get; init; }
}
