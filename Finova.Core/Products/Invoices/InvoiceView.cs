using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

public sealed record InvoiceItemView(string Description, Quantity Quantity, string UnitPrice, TaxCode TaxCode, string Amount)
{
    public static InvoiceItemView[] Of(InvoiceSums sums) =>
        [.. sums.Items.Select(item =>
            new InvoiceItemView(item.Description, item.Quantity, item.UnitPrice.Text, item.TaxCode, item.Amount.Text))];
}

public sealed record TaxGroupView(TaxCode TaxCode, Percent Rate, string Net, string Tax);

public sealed record InvoiceMessageView(
    MessageKind Kind, MessageChannel Channel, string To, string Text, MessageStatus Status, int AttemptCount, string? Error,
    DateTimeOffset CreatedAt);

/// <param name="Total">Of its lines, with tax. <c>amount_due</c> allows for credit notes, and for any fee that goes on top.</param>
public sealed record InvoiceView(
    ObjectId Id, InvoiceStatus Status, string? Number, LipaNumber? Alias, string ShortUrl, MerchantId AppId, MerchantId EntityId,
    Contact Customer, ObjectId? CustomerId, ObjectId? SubscriptionId,
    IReadOnlyList<InvoiceItemView> Items, bool PricesIncludeTax, IReadOnlyList<TaxGroupView> Taxes,
    string Subtotal, string Tax, string Total, string? Fee, string? ExpectedTotal, string? AmountPaid, string? AmountDue, Currency Currency,
    string Credited, string? AmountReturned, FeeBearer? FeeBearer, DateOnly? PeriodStart, DateOnly? PeriodEnd,
    DateOnly? DueOn, bool IsOverdue, Language Language, string? Note, string? VoidReason, FiscalReceiptView? FiscalReceipt,
    IReadOnlyList<InvoiceMessageView> Messages, DateTimeOffset? SentAt, DateTimeOffset? PaidAt,
    string? ExternalId, Metadata Metadata, bool Livemode, DateTimeOffset CreatedAt)
{
    public static InvoiceView Of(Invoice invoice, PublicUrl publicUrl)
    {
        var (content, sums, bill) = (invoice.Content, invoice.Sums, invoice.Bill);
        var messages = invoice.Messages.Select(one => new InvoiceMessageView(
            one.Message.Kind, one.Message.Channel, one.Message.To, one.Message.Text, one.Status, one.Attempts, one.Error, one.Id.At));
        return new(
            invoice.Id, invoice.Status, bill?.Number, bill?.Alias, publicUrl.Of(invoice.PagePath), invoice.AppId, invoice.EntityId,
            content.Customer, content.CustomerId, invoice.SubscriptionId,
            InvoiceItemView.Of(sums), sums.PricesIncludeTax,
            [.. sums.Groups.Select(group => new TaxGroupView(group.Code, group.Rate, group.Net.Text, group.Tax.Text))],
            sums.Subtotal.Text, sums.Tax.Text, sums.Total.Text, bill?.Fee.Text, bill is null ? null : (bill.Paid + bill.Due).Text,
            bill?.Paid.Text, bill?.Due.Text, sums.Total.Currency,
            invoice.Credited.Text, bill?.Returned?.Text,
            bill?.FeeBearer ?? content.FeeBearer, invoice.Period?.Start, invoice.Period?.End,
            invoice.DueOn, invoice.IsOverdue, content.Language, content.Note, invoice.VoidReason,
            invoice.IssuedReceipt?.View(FiscalStatus.Issued, error: null), [.. messages], bill?.SentAt, invoice.PaidAt,
            invoice.ExternalId, content.Metadata, invoice.Realm.IsLive, invoice.Stamp.At);
    }
}

public sealed record InvoiceReply(InvoiceView Invoice);
