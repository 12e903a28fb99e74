using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

/// <summary>The words of an invoice's messages. WhatsApp's templates take the same values, in the same order.</summary>
public static class InvoiceTexts
{
    public static OutgoingMessage Write(Invoice invoice, MessageKind kind, MessageChannel channel, string url)
    {
        var (content, bill, payee) = (invoice.Content, invoice.Bill!, OutgoingMessage.OneLine(invoice.PayeeName));
        var (number, total, due) = (bill.Number, content.Sums.Total.Written, bill.Due.RoundUpToPayable().Written);
        var code = invoice.IssuedReceipt is { } receipt ? $" TRA: {receipt.Code}." : "";
        var (subject, text) = (kind, content.Language) switch
        {
            (MessageKind.Invoice, Language.Sw) =>
                ("Ankara", $"Ankara {number} ya {total}. Lipa {due} pamoja na gharama ya huduma kwa Lipa Namba {bill.Alias}."),
            (MessageKind.Invoice, _) =>
                ("Invoice", $"Invoice {number} for {total}. Pay {due}, fee included, to Lipa Number {bill.Alias}."),
            (MessageKind.Reminder, Language.Sw) =>
                ("Kumbusho la ankara", $"Ankara {number} ya {total} imepita muda wake. Lipa {due} kwa Lipa Namba {bill.Alias}."),
            (MessageKind.Reminder, _) =>
                ("Reminder of invoice", $"Invoice {number} for {total} is overdue. Pay {due} to Lipa Number {bill.Alias}."),
            (_, Language.Sw) => ("Risiti ya ankara", $"Asante. Ankara {number} ya {total} imelipwa.{code} Risiti:"),
            _ => ("Receipt for invoice", $"Thank you. Invoice {number} for {total} is paid.{code} Receipt:"),
        };
        var to = channel == MessageChannel.Email ? content.Customer.Email!.Value : content.Customer.Phone.Value;
        return new(channel, to, kind, content.Language, $"{subject} {number}: {payee}", $"{payee}: {text} {url}",
            kind == MessageKind.Receipt ? [payee, number, total, url] : [payee, number, total, due, bill.Alias.Value, url]);
    }
}
