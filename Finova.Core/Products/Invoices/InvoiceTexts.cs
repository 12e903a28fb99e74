using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

/// <summary>The words of an invoice's messages. WhatsApp's templates take the same values, in the same order.</summary>
public static class InvoiceTexts
{
    public static OutgoingMessage Write(Invoice invoice, MessageKind kind, MessageChannel channel, string url)
    {
        var (content, bill, payee) = (invoice.Content, invoice.Bill!, OutgoingMessage.OneLine(invoice.PayeeName));
        var (number, due, credited) = (bill.Number, bill.Due.RoundUpToPayable().Written, invoice.Credited.Written);
        var total = (kind == MessageKind.Receipt ? content.Sums.Total - invoice.Credited : content.Sums.Total).Written;
        var code = invoice.IssuedReceipt is { } receipt ? $" TRA: {receipt.Code}." : "";
        var period = invoice.Period is { } days ? $" ({days.Start:dd/MM/yyyy} - {days.End:dd/MM/yyyy})" : "";
        var (feeIncludedSw, feeIncluded) = bill.FeeBearer == FeeBearer.Customer ? (" pamoja na gharama ya huduma", ", fee included,")
            : ("", "");
        var (subject, text) = (kind, content.Language) switch
        {
            (MessageKind.Invoice, Language.Sw) =>
                ("Ankara", $"Ankara {number}{period} ya {total}. Lipa {due}{feeIncludedSw} kwa Lipa Namba {bill.Alias}."),
            (MessageKind.Invoice, _) =>
                ("Invoice", $"Invoice {number}{period} for {total}. Pay {due}{feeIncluded} to Lipa Number {bill.Alias}."),
            (MessageKind.Reminder, Language.Sw) =>
                ("Kumbusho la ankara", $"Ankara {number} ya {total} imepita muda wake. Lipa {due} kwa Lipa Namba {bill.Alias}."),
            (MessageKind.Reminder, _) =>
                ("Reminder of invoice", $"Invoice {number} for {total} is overdue. Pay {due} to Lipa Number {bill.Alias}."),
            (MessageKind.PartPayment, Language.Sw) =>
                ("Malipo ya ankara", $"Asante. Umelipa {bill.Paid.Written} kwa ankara {number}. Bado {due} kwa Lipa Namba {bill.Alias}."),
            (MessageKind.PartPayment, _) =>
                ("Payment for invoice",
                    $"Thank you. {bill.Paid.Written} of invoice {number} is paid. {due} is left, to Lipa Number {bill.Alias}."),
            (MessageKind.CreditNote, Language.Sw) =>
                ("Punguzo la ankara", $"Ankara {number} imepunguzwa kwa jumla ya {credited}. Bado {due}."),
            (MessageKind.CreditNote, _) =>
                ("Credit for invoice", $"Invoice {number} has been reduced by {credited} in all. {due} is left to pay."),
            (MessageKind.Void, Language.Sw) => ("Ankara imefutwa", $"Ankara {number} ya {total} imefutwa. Usilipe."),
            (MessageKind.Void, _) => ("Voided invoice", $"Invoice {number} for {total} has been voided. Do not pay it."),
            (_, Language.Sw) => ("Risiti ya ankara", $"Asante. Ankara {number} ya {total} imelipwa.{code} Risiti:"),
            _ => ("Receipt for invoice", $"Thank you. Invoice {number} for {total} is paid.{code} Receipt:"),
        };
        var to = channel == MessageChannel.Email ? content.Customer.Email!.Value : content.Customer.Phone.Value;
        return new(channel, to, kind, content.Language, $"{subject} {number}: {payee}", $"{payee}: {text} {url}",
            kind is MessageKind.Receipt or MessageKind.Void ? [payee, number, total, url]
                : [payee, number, total, due, bill.Alias.Value, url]);
    }
}
