using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

public sealed class PaymentQuery : PageQuery
{
    public MerchantId? EntityId { get; init; }
    public LipaNumber? Alias { get; init; }
    [MaxLength(255)] public string? Transid { get; init; }
    public PhoneNumber? Phone { get; init; }
    public PaymentException? Exception { get; init; }

    [Description("Whether some of it is still held apart, neither refunded nor accepted.")]
    public bool? HasExcess { get; init; }

    [Description("Applied payments are no new money. They are left out without this, `alias`, `transid` or `has_excess=true`.")]
    public bool? IncludeApplied { get; init; }

    internal bool ShowsApplied => IncludeApplied ?? (Alias is not null || Transid is not null || HasExcess == true);
}

[Service]
public sealed class PaymentFinder(IStore store, Lists lists, Transids transids) : IPaymentWebhooks
{
    public static readonly Refusal Absent = Refusal.NotFound("payment");

    public Task<Result<Payment>> FindAsync(Realm realm, ObjectId id) => store.FindAsync<Payment>(realm, Payment.Kind, id, Absent);

    public async Task<Result<PaymentReply>> GetAsync(Realm realm, ObjectId id) =>
        (await FindAsync(realm, id)).Map(payment => new PaymentReply(payment.View(realm)));

    public async Task<Payment[]> WithTransidAsync(Realm realm, string transid)
    {
        var found = await Task.WhenAll((await transids.PaymentsAsync(realm, transid)).Select(id => FindAsync(realm, id)));
        return [.. found.Where(result => result.Refusal is null).Select(result => result.Value)];
    }

    public async Task<IEnumerable<long>> WebhookIdsAsync(Realm realm, string transid) =>
        (await WithTransidAsync(realm, transid)).Select(payment => payment.WebhookId).Where(id => id != Payment.NoWebhook);

    public async Task<Page<PaymentView>> ListAsync(Realm realm, PaymentQuery query) =>
        (await PageAsync(realm, query)).Map(payment => payment.View(realm));

    /// <summary>Reads from the narrowest list that a filter names, and applies the other filters to what it finds.</summary>
    public async Task<Page<Payment>> PageAsync(Realm realm, PaymentQuery query)
    {
        return query.Transid is { } transid ? query.PageOf(await WithTransidAsync(realm, transid), Matches)
            : query.Alias is { } number ? await lists.PageAsync<Payment>(ByNumber(realm, number), query, Matches)
            : query.Phone is { } phone ? await lists.PageAsync<Payment>(ByPhone(realm, phone), query, Matches)
            : query.Exception is { } exception ? await lists.PageAsync<Payment>(ByException(realm, exception), query, Matches)
            : query.EntityId is { } entity
                ? await lists.PageAsync<Payment>(BookId.Of(realm, entity).Partition, Payment.Kind + ":", query, Matches)
            : await lists.PageAsync<Payment>(All(realm), query, Matches);

        bool Matches(Payment payment) =>
            (query.EntityId ?? payment.EntityId) == payment.EntityId && (query.Alias ?? payment.Number) == payment.Number
            && (query.Exception ?? payment.Exception) == payment.Exception && query.HasExcess != !payment.Excess.IsPositive
            && (query.Phone ?? payment.Remittance.Phone) == payment.Remittance.Phone
            && (payment.SourcePaymentId is null || query.ShowsApplied);
    }

    internal static IEnumerable<ListName> ListsOf(Realm realm, Payment payment)
    {
        yield return All(realm);
        yield return ByNumber(realm, payment.Number);
        if (payment.Remittance.Phone is { } phone) yield return ByPhone(realm, phone);
        if (payment.Exception is { } exception) yield return ByException(realm, exception);

        // Any other payment has a notification, which is indexed afterwards and so costs its booking nothing.
        if (payment is { IsManual: false, PaymentRequestId: null, SourcePaymentId: null }) yield break;
        foreach (var term in payment.Remittance.Terms()) yield return SupportLists.Of(term);
        foreach (var term in payment.Remittance.Terms()) yield return ByTerm(realm, term);
    }

    internal static ListName ByTerm(Realm realm, string term) => All(realm).Where("term", term.ToLowerInvariant());

    private static ListName ByPhone(Realm realm, PhoneNumber phone) => All(realm).Where("phone", phone.Value);

    private static ListName All(Realm realm) => realm.List("payments");

    internal static ListName ByNumber(Realm realm, LipaNumber number) => All(realm).Where("alias", number.Value);

    private static ListName ByException(Realm realm, PaymentException exception) => All(realm).Where("exception", exception.Name());
}
