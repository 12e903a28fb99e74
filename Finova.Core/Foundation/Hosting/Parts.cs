using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Finova.Core;

/// <summary>
/// The classes that make up one instance of Finova, one of each. A host supplies the rest: <see cref="Settings"/>,
/// <see cref="Hosting"/>, a <see cref="Clock"/>, a <see cref="PublicUrl"/>, logging, and an adapter for each interface.
/// </summary>
public static class Parts
{
    private static readonly Type[] All =
    [
        typeof(Entropy), typeof(Stamps), typeof(Background), typeof(Claims), typeof(SharedReads), typeof(Lists), typeof(SecretCache),
        typeof(Keyring),
        typeof(Writer), typeof(Lanes), typeof(Committer), typeof(Agenda), typeof(JobRunner), typeof(Sweep),
        typeof(JobQueues), typeof(DueJobs), typeof(RowExpiry), typeof(StuckWork), typeof(FiscalReceipts),
        typeof(AccountRegistry), typeof(KeyIssuer), typeof(KeyAuthenticator), typeof(AppRegistry), typeof(EntityRegistry),
        typeof(KycReview),
        typeof(NumberSupply), typeof(NumberDirectory), typeof(ExternalIds), typeof(BillIssuer), typeof(BillFinder), typeof(BillCloser),
        typeof(TipsIntake), typeof(TestPayments), typeof(Inbox), typeof(Booking), typeof(Transids), typeof(ExceptionQueue),
        typeof(PaymentRecorder), typeof(PaymentFinder), typeof(Journal), typeof(LedgerReports),
        typeof(WebhookIds), typeof(Deliveries), typeof(Courier), typeof(ReceiverSlots), typeof(WebhookLog),
        typeof(EndpointRegistry), typeof(EndpointHealth), typeof(Publishing),
        typeof(Settling), typeof(BatchCutter), typeof(BatchLines), typeof(Chargebacks), typeof(Refunding), typeof(ExcessAccepting),
        typeof(PayoutDriver), typeof(PayoutRails), typeof(PayoutLog), typeof(PayoutCallbacks), typeof(PayoutActions), typeof(PayoutFinder),
        typeof(PayoutHold),
        typeof(UserRegistry), typeof(SignIns), typeof(SmsCodes), typeof(OwnerAlerts), typeof(KycFiles), typeof(CaseResolving),
        typeof(PayoutRepairs),
        typeof(Requesting), typeof(RequestFinder), typeof(RequestDriver), typeof(ChargeProviders), typeof(SimulatedCharges),
        typeof(ChargeBooking), typeof(PushMatching), typeof(ValidationChase), typeof(ManualPayments),
        typeof(CustomerRegistry), typeof(Invoicing), typeof(InvoiceContents), typeof(InvoiceFinder), typeof(InvoiceStates),
        typeof(InvoicePost), typeof(PagePayments), typeof(Messenger), typeof(Subscribing), typeof(Renewals),
        typeof(FiscalDevices), typeof(FiscalQueue), typeof(FiscalUploader), typeof(FiscalDriver), typeof(TraServices),
        typeof(Importing), typeof(ImportParts), typeof(ImportDoubts), typeof(ImportIssuer), typeof(PayerTexts), typeof(ImportUploads),
        typeof(ImportSlips),
        typeof(Reconciling), typeof(ReconciliationParts), typeof(ReconciliationDriver), typeof(RowMatching), typeof(UnlistedPayments),
        typeof(Arrivals), typeof(StatementBooking),
        typeof(Transferring), typeof(TransferFinder), typeof(TransferSteps), typeof(TransferActions), typeof(TransferGate), typeof(Quoting),
        typeof(RateTable), typeof(SenderReview), typeof(CurrencyBalances),
        typeof(AccountBooks), typeof(Search),
        typeof(IdempotentRequests), typeof(AuditLog), typeof(Heartbeats), typeof(Gauges), typeof(StatusReport),
    ];

    /// <summary>Whatever a host has registered already is left as it is.</summary>
    public static IServiceCollection AddFinovaCore(this IServiceCollection services)
    {
        foreach (var type in All)
        {
            services.TryAddSingleton(type);
            foreach (var handler in type.GetInterfaces().Where(JobKinds.IsHandler))
                services.AddSingleton(handler, provider => provider.GetRequiredService(type));
        }
        services.AddSingleton<IStuckJobs>(provider => provider.GetRequiredService<StuckWork>());
        return services;
    }
}
