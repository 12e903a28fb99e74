using System.Collections.Concurrent;
using System.Globalization;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Xml.Linq;
using Finova.Tests.Support;
using Microsoft.AspNetCore.Http;

namespace Finova.Tests.Adapters;

/// <summary>One device as TRA knows it: its certificate, and the books that TRA keeps of it.</summary>
public sealed class TraSeller(int number, long firstCounter)
{
    public const string PfxPassword = "opens-the-pfx-7Qx";

    private const string ReceiptOrder =
        "DATE TIME TIN REGID EFDSERIAL CUSTIDTYPE CUSTID CUSTNAME MOBILENUM RCTNUM DC GC ZNUM RCTVNUM ITEMS TOTALS PAYMENTS VATTOTALS";

    private const string ReportOrder = "DATE TIME HEADER VRN TIN TAXOFFICE REGID ZNUMBER EFDSERIAL REGISTRATIONDATE USER SIMIMSI "
        + "TOTALS VATTOTALS PAYMENTS CHANGES ERRORS FWVERSION FWCHECKSUM";

    private readonly List<XElement> _recorded = [];

    public string Tin => $"{100_000_000 + number}";

    public string CertKey => $"10TZ{100_000 + number}";

    public string RegId => $"TZ0100{number}";

    public string Username => $"user{number}";

    public string Password { get; } = $"a+b&c= {Guid.NewGuid():N}";

    public string Token { get; set; }

    public int TokensGiven { get; set; }

    public X509Certificate2 Certificate { get; set; } = NewCertificate();

    /// <summary>Every upload that came, whatever became of it.</summary>
    public ConcurrentQueue<Received> Uploads { get; } = new();

    /// <summary>Stands between Finova and TRA for uploads. It gets what TRA would do, which gives the reply's XML.</summary>
    public Func<Received, HttpContext, Func<string>, Task> Network { get; set; }

    /// <summary>Set when a test makes TRA refuse Z reports, so that a new day may begin without one.</summary>
    public bool MayLackReports { get; set; }

    /// <summary>Receipts and Z reports, in the order that TRA took them.</summary>
    public XElement[] Recorded
    {
        get
        {
            lock (_recorded) return [.. _recorded];
        }
    }

    public XElement[] Receipts => [.. Recorded.Where(document => document.Name == "RCT")];

    public long NextCounter => firstCounter + Receipts.Length;

    public object Body => new { tin = Tin, cert_key = CertKey, pfx = Pfx(Certificate), pfx_password = PfxPassword };

    public static X509Certificate2 NewCertificate(int daysLeft = 365)
    {
        using var key = RSA.Create(2048);
        return new CertificateRequest("CN=Seller", key, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1)
            .CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-400), DateTimeOffset.UtcNow.AddDays(daysLeft));
    }

    public static string Pfx(X509Certificate2 certificate) => Convert.ToBase64String(certificate.Export(X509ContentType.Pfx, PfxPassword));

    /// <summary>Asserts TRA's rules, and drops an exact repeat of the last document.</summary>
    public void Record(XElement document)
    {
        lock (_recorded)
        {
            if (XNode.DeepEquals(_recorded.LastOrDefault(), document)) return;
            Assert.Equal((Tin, RegId, CertKey), (Text(document, "TIN"), Text(document, "REGID"), Text(document, "EFDSERIAL")));
            Assert.Matches(@"^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d$", When(document));
            Assert.All(_recorded, earlier =>
                Assert.True(string.CompareOrdinal(When(earlier), When(document)) <= 0, "It is dated too early."));
            var sameDay = Receipts.Where(receipt => Text(receipt, "DATE") == Text(document, "DATE")).ToArray();
            if (document.Name == "RCT") CheckReceipt(document, sameDay);
            else CheckReport(document, sameDay);
            _recorded.Add(document);
        }
    }

    private static string Text(XElement parent, string name) => parent.Element(name).Value;

    private static string When(XElement document) => $"{Text(document, "DATE")} {Text(document, "TIME")}";

    private static string Order(XElement parent) => string.Join(' ', parent.Elements().Select(child => child.Name));

    private static decimal Sum(string name, params XElement[] documents) => documents.Descendants(name).Sum(amount =>
    {
        Assert.Matches(@"^\d+\.\d\d$", amount.Value);
        return decimal.Parse(amount.Value, CultureInfo.InvariantCulture);
    });

    private void CheckReceipt(XElement receipt, XElement[] sameDay)
    {
        Assert.Equal(ReceiptOrder, Order(receipt));
        Assert.All(receipt.Element("ITEMS").Elements(), item => Assert.Equal("ID DESC QTY TAXCODE AMT", Order(item)));
        Assert.Equal("TOTALTAXEXCL TOTALTAXINCL DISCOUNT", Order(receipt.Element("TOTALS")));
        Assert.Matches("^(PMTTYPE PMTAMOUNT ?)+$", Order(receipt.Element("PAYMENTS")));
        Assert.Matches("^(VATRATE NETTAMOUNT TAXAMOUNT ?)+$", Order(receipt.Element("VATTOTALS")));
        Assert.Equal(
            $"{NextCounter} {sameDay.Length + 1} {NextCounter} {Text(receipt, "DATE").Replace("-", "")} MFT7AB{NextCounter}",
            string.Join(' ', "RCTNUM DC GC ZNUM RCTVNUM".Split().Select(name => Text(receipt, name))));
        var (total, net) = (Sum("TOTALTAXINCL", receipt), Sum("NETTAMOUNT", receipt));
        Assert.Equal(
            (total, total, total, net),
            (Sum("AMT", receipt), Sum("PMTAMOUNT", receipt), net + Sum("TAXAMOUNT", receipt), Sum("TOTALTAXEXCL", receipt)));
        if (sameDay.Length == 0 && _recorded.Count > 0 && !MayLackReports) Assert.Equal("ZREPORT", _recorded[^1].Name);
    }

    private void CheckReport(XElement report, XElement[] sameDay)
    {
        Assert.Equal(ReportOrder, Order(report));
        Assert.InRange(report.Element("HEADER").Elements("LINE").Count(), 4, 8);
        Assert.DoesNotContain(_recorded, earlier => earlier.Element("ZNUMBER")?.Value == Text(report, "ZNUMBER"));
        Assert.Equal(
            (Sum("TOTALTAXINCL", sameDay), Sum("TOTALTAXINCL", Receipts), Sum("TAXAMOUNT", sameDay), $"{sameDay.Length}"),
            (Sum("DAILYTOTALAMOUNT", report), Sum("GROSS", report), Sum("TAXAMOUNT", report),
                Text(report.Element("TOTALS"), "TICKETSFISCAL")));
    }
}
