using System.Globalization;
using System.Security;
using System.Xml;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

/// <summary>TRA's documents. A signature covers exact bytes, so they are written as text, with no white space between elements.</summary>
public static class FiscalXml
{
    public static string Envelope(string element, string signature) =>
        """<?xml version="1.0" encoding="UTF-8"?>""" + Parent("EFDMS", element, Leaf("EFDMSSIGNATURE", signature));

    public static string Registration(Tin tin, string certKey) => Parent("REGDATA", Leaf("TIN", tin), Leaf("CERTKEY", certKey));

    public static string Receipt(FiscalReceipt receipt, Invoice invoice)
    {
        var (customer, sums) = (invoice.Content.Customer, invoice.Sums);
        var items = sums.GrossLines().Select((line, index) => Parent("ITEM",
            Leaf("ID", index + 1), Leaf("DESC", line.Item.Description), Leaf("QTY", line.Item.Quantity),
            Leaf("TAXCODE", line.Item.TaxCode.Value[0] - 'A' + 1), Leaf("AMT", line.Gross.Text)));
        return Parent("RCT",
            When(receipt.At), Leaf("TIN", receipt.Tin), Leaf("REGID", receipt.Seller.RegId), Leaf("EFDSERIAL", receipt.Serial),
            Leaf("CUSTIDTYPE", customer.Tin is null ? 6 : 1), Leaf("CUSTID", customer.Tin), Leaf("CUSTNAME", customer.Name),
            Leaf("MOBILENUM", customer.Phone.Digits), Leaf("RCTNUM", receipt.Number), Leaf("DC", receipt.DailyNumber),
            Leaf("GC", receipt.Number), Leaf("ZNUM", Local(receipt.At, "yyyyMMdd")), Leaf("RCTVNUM", receipt.Code),
            Parent("ITEMS", items),
            Parent("TOTALS", Leaf("TOTALTAXEXCL", sums.Subtotal.Text), Leaf("TOTALTAXINCL", sums.Total.Text), Leaf("DISCOUNT", "0.00")),
            Parent("PAYMENTS", invoice.Tenders.Where(tender => tender.Amount.IsPositive).Select(Payment)),
            Parent("VATTOTALS", sums.Groups.Select(group => Vat(group.Code.Value, group))));
    }

    /// <summary>Every tax group and every type of payment appears, even at zero.</summary>
    public static string ZReport(FiscalDevice device, TaxRates rates)
    {
        var (day, seller, zero) = (device.Day, device.Seller, Money.Zero(Currency.Tzs));
        var end = EastAfrica.StartOf(day.Date.AddDays(1)).AddSeconds(-1);
        var groups = TaxCode.All.Select(code =>
            day.Groups.FirstOrDefault(one => one.Code == code) ?? new(code, rates.On(day.Date, code), zero, zero));
        var header = seller.Address.Prepend(seller.Name).Take(8).ToList();
        return Parent("ZREPORT",
            When(end), Parent("HEADER",
                header.Concat(Enumerable.Repeat("", Math.Max(0, 4 - header.Count))).Select(line => Leaf("LINE", line))),
            Leaf("VRN", seller.Vrn ?? "NOT REGISTERED"), Leaf("TIN", device.Tin), Leaf("TAXOFFICE", seller.TaxOffice),
            Leaf("REGID", seller.RegId), Leaf("ZNUMBER", Local(end, "yyyyMMdd")), Leaf("EFDSERIAL", device.CertKey),
            Leaf("REGISTRATIONDATE", Local(device.RegisteredAt, "yyyy-MM-dd")), Leaf("USER", seller.Uin), Leaf("SIMIMSI", "WEBAPI"),
            Parent("TOTALS",
                Leaf("DAILYTOTALAMOUNT", day.Tenders.Aggregate(zero, (sum, one) => sum + one.Amount).Text),
                Leaf("GROSS", device.Gross.Text),
                Leaf("CORRECTIONS", "0.00"), Leaf("DISCOUNTS", "0.00"), Leaf("SURCHARGES", "0.00"), Leaf("TICKETSVOID", 0),
                Leaf("TICKETSVOIDTOTAL", "0.00"), Leaf("TICKETSFISCAL", day.Receipts), Leaf("TICKETSNONFISCAL", 0)),
            Parent("VATTOTALS", groups.Select(group => Vat(FormattableString.Invariant($"{group.Code}-{group.Rate.Value:0.00}"), group))),
            Parent("PAYMENTS", Enum.GetValues<TenderType>()
                .Select(type => Payment(day.Tenders.FirstOrDefault(one => one.Type == type) ?? new(type, zero)))),
            Parent("CHANGES", Leaf("VATCHANGENUM", 0), Leaf("HEADCHANGENUM", 0)),
            Leaf("ERRORS", ""), Leaf("FWVERSION", "3.0"), Leaf("FWCHECKSUM", "WEBAPI"));
    }

    internal static string Local(DateTimeOffset at, string format) =>
        at.ToOffset(EastAfrica.Offset).ToString(format, CultureInfo.InvariantCulture);

    private static string When(DateTimeOffset at) => Leaf("DATE", Local(at, "yyyy-MM-dd")) + Leaf("TIME", Local(at, "HH:mm:ss"));

    private static string Payment(Tender tender) =>
        Leaf("PMTTYPE", tender.Type.Name().ToUpperInvariant()) + Leaf("PMTAMOUNT", tender.Amount.Text);

    private static string Vat(string label, TaxGroup group) =>
        Leaf("VATRATE", label) + Leaf("NETTAMOUNT", group.Net.Text) + Leaf("TAXAMOUNT", group.Tax.Text);

    private static string Parent(string name, params IEnumerable<string> children) => $"<{name}>{string.Concat(children)}</{name}>";

    /// <summary>Leaves out what XML cannot hold at all, and line breaks, which a parser would change under the signature.</summary>
    private static string Leaf(string name, object? value) => Parent(name, SecurityElement.Escape(string.Concat(
        OutgoingMessage.OneLine(Convert.ToString(value, CultureInfo.InvariantCulture) ?? "")
            .Where(c => XmlConvert.IsXmlChar(c) || char.IsSurrogate(c)))));
}
