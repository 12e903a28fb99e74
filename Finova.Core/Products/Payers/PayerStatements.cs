using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Core.Products;

public enum PayerLineKind { BroughtForward, Bill, Change, FeeWaived, Closed, Payment, Returned, MovedAway, SetAside }

/// <param name="Amount">Positive if it adds to what the customer owes.</param>
public sealed record PayerLine(DateTimeOffset At, PayerLineKind Kind, Money Amount, Bill? Bill = null, Payment? Payment = null)
{
    /// <summary>After this line. Negative if the customer is in credit.</summary>
    public Money Balance { get; init; } = Amount;

    /// <summary>The applied payments by which a payment reached the account's bills.</summary>
    public IReadOnlyList<Payment> Applications { get; init; } = [];

    public PayerLineView View() => new(
        Kind, Bill is { IsStanding: false } ? $"{Bill.Name}, {Bill.Memo}" : "Payer account", Amount.Text, Balance.Text, Amount.Currency,
        Bill?.Number,
        Bill?.InvoiceId, Payment?.Id, Payment?.Remittance.Transid, At);
}

/// <param name="Amount">Positive if it adds to what the customer owes.</param>
/// <param name="Balance">After this line. Negative if the customer is in credit.</param>
public sealed record PayerLineView(
    PayerLineKind Kind, string Description, string Amount, string Balance, Currency Currency, LipaNumber? Alias, ObjectId? InvoiceId,
    ObjectId? PaymentId, string? Transid, DateTimeOffset CreatedAt);

/// <summary>The one statement that the merchant and the customer both see. It ends at what is due, less the credit.</summary>
[Service]
public sealed class PayerStatements(
    IStore store, PayerFinder payers, PayerActions actions, PaymentFinder payments, BillHistory history, Clock clock)
{
    /// <summary>Anything older is one line, brought forward.</summary>
    private const int MaxBills = 100, MaxPaymentsOfOne = 200;

    public async Task<Result<Page<PayerLineView>>> ListAsync(Realm realm, ObjectId id) =>
        (await payers.FindAsync(realm, id)).IsOk(out var payer, out var absent)
            ? new Page<PayerLine>(await LinesAsync(await payers.BalanceAsync(payer)), NextCursor: null).Map(line => line.View())
            : absent;

    /// <summary>Oldest first.</summary>
    public async Task<List<PayerLine>> LinesAsync(PayerBalance account)
    {
        var (realm, zero) = (account.Payer.Realm, Money.Zero(account.Standing.Currency));
        List<(Bill Bill, List<BillNote> Notes, List<Payment> Payments)> read = [];
        foreach (var some in (await actions.BillsOfAsync(account.Payer, MaxBills)).Append(account.Standing).Chunk(20))
        {
            read.AddRange(await Task.WhenAll(some.Select(async bill =>
                (bill, await history.OfAsync(realm, bill.Id), await PaymentsOfAsync(realm, bill)))));
        }

        var all = read.SelectMany(one => one.Payments).ToDictionary(payment => payment.Id);
        List<PayerLine> lines = [];
        foreach (var (bill, notes, paid) in read)
        {
            if (!bill.IsStanding) lines.AddRange(LinesOf(bill, notes, paid));
            foreach (var payment in paid) lines.AddRange(await LinesOfAsync(realm, bill, payment, all));
        }

        lines = [.. lines.Where(line => !line.Amount.IsZero).OrderBy(line => line.At).ThenBy(line => line.Kind)];
        var earlier = account.Due - account.Credit - Money.Sum(lines.Select(line => line.Amount), zero.Currency);
        if (!earlier.IsZero) lines.Insert(0, new(lines.FirstOrDefault()?.At ?? clock.Now, PayerLineKind.BroughtForward, earlier));
        var balance = zero;
        return lines.ConvertAll(line => line with { Balance = balance += line.Amount });
    }

    private IEnumerable<PayerLine> LinesOf(Bill bill, List<BillNote> notes, List<Payment> paid)
    {
        var changes = notes.FindAll(note => note.TotalChange is not null);
        yield return new(bill.Stamp.At, PayerLineKind.Bill,
            bill.Total - Money.Sum(changes.Select(note => note.TotalChange!), bill.Currency), bill);
        foreach (var note in changes) yield return new(note.At, PayerLineKind.Change, note.TotalChange!, bill);

        var waivedAt = paid.Find(payment => payment.IsManual)?.Stamp.At ?? changes.FirstOrDefault()?.At ?? bill.Stamp.At;
        yield return new(waivedAt, PayerLineKind.FeeWaived, bill.Payable - bill.Total, bill);
        if (!bill.IsActiveAt(clock.Now))
            yield return new(bill.ClosedAt ?? bill.ExpiresAt ?? clock.Now, PayerLineKind.Closed, -bill.AmountDue, bill);
    }

    /// <summary>Money shows once, where it entered the account. Whatever of it no longer counts there is a line of its own.</summary>
    private async Task<List<PayerLine>> LinesOfAsync(Realm realm, Bill bill, Payment payment, Dictionary<ObjectId, Payment> all)
    {
        var within = (payment.AppliedAs ?? []).Select(all.GetValueOrDefault).OfType<Payment>().ToList();
        List<PayerLine> lines = payment.SourcePaymentId is { } source && all.ContainsKey(source) ? []
            : [new(payment.Stamp.At, PayerLineKind.Payment, -payment.Amount, bill, payment) { Applications = within }];

        var book = new StoredRows(store, payment.Id.BookIn(realm).Partition);
        var elsewhere = await Task.WhenAll((payment.AppliedAs ?? []).Where(id => !all.ContainsKey(id)).Select(book.ReadPaymentAsync));
        lines.AddRange(elsewhere.Select(moved => new PayerLine(moved.Stamp.At, PayerLineKind.MovedAway, moved.Amount, bill, payment)));

        var counts = bill.IsStanding ? payment.Excess : (await book.ShareOfAsync(payment)).Paid;
        var gone = payment.Amount - counts - Money.Sum(within.Concat(elsewhere).Select(one => one.Amount), counts.Currency);
        var hasGoneBack = payment.IsReversed || (payment.Refunded + payment.ChargedBack).IsPositive;
        var kind = hasGoneBack ? PayerLineKind.Returned : PayerLineKind.SetAside;
        return [.. lines, new(payment.ReducedAt ?? payment.Stamp.At, kind, gone, bill, payment)];
    }

    private async Task<List<Payment>> PaymentsOfAsync(Realm realm, Bill bill)
    {
        var query = new PaymentQuery { Alias = bill.Number, Limit = 100 };
        return bill.PaymentCount == 0 ? []
            : await Lists.AllAsync(query, () => payments.PageAsync(realm, query)).Take(MaxPaymentsOfOne).ToListAsync();
    }
}
