using Finova.Core.Foundation;

namespace Finova.Core.Products;

/// <summary>Runs just after each midnight, unless the day's first receipt has got there before it.</summary>
[StoredAs("close_fiscal_day")]
public sealed record CloseFiscalDay : Job;

/// <summary>Fixes a document's counters and XML, and gives it its place in the book's queue, all in one commit.</summary>
[Service]
public sealed class FiscalQueue(Settings settings) : IJobHandler<CloseFiscalDay>
{
    /// <summary>After a longer stop, the empty days beyond these get no report.</summary>
    private const int MaxDaysClosedAtOnce = 8;

    /// <summary>Null if the entity is not registered.</summary>
    public async Task<FiscalReceipt?> AddReceiptAsync(Transaction transaction, Invoice invoice)
    {
        if (await transaction.ReadAsync<FiscalDevice>(FiscalDevice.RowKey) is not { } device) return null;
        device = CloseDays(transaction, device);
        var code = FormattableString.Invariant($"{device.Seller.ReceiptCode}{device.NextCounter}");
        var url = $"{settings.Tra.VerifyUrl.AbsoluteUri.TrimEnd('/')}/{Uri.EscapeDataString(code)}_{FiscalXml.Local(device.LastAt, "HHmmss")}";
        var receipt = new FiscalReceipt(
            device.Queued + 1, device.NextCounter, device.Day.Receipts + 1, device.LastAt, code, url, device.Tin, device.CertKey,
            device.Seller);
        device = device with
        {
            NextCounter = device.NextCounter + 1,
            Day = device.Day.With(invoice),
            Gross = device.Gross + invoice.Sums.Total
        };
        transaction.Put(FiscalDevice.RowKey, Add(transaction, device, FiscalKind.Receipt, FiscalXml.Receipt(receipt, invoice), invoice.Id));
        transaction.Start(new UploadFiscal(invoice.Id));
        return receipt;
    }

    public Task RunAsync(CloseFiscalDay job, JobRun run) => run.FinishAsync(async transaction =>
    {
        var device = CloseDays(transaction, (await transaction.ReadAsync<FiscalDevice>(FiscalDevice.RowKey))!);
        transaction.Put(FiscalDevice.RowKey, transaction.WarnOfExpiry(device));
        transaction.Start(new UploadFiscal(null));
        PlanClosing(transaction);
    });

    internal static void PlanClosing(Transaction transaction) =>
        transaction.Schedule(new CloseFiscalDay(), EastAfrica.StartOf(EastAfrica.DayOf(transaction.Now).AddDays(1)));

    private static FiscalDevice Add(Transaction transaction, FiscalDevice device, FiscalKind kind, string xml, ObjectId? invoice = null)
    {
        transaction.Add(FiscalDocument.RowKeyOf(device.Queued + 1), new FiscalDocument(device.Queued + 1, kind, xml, invoice)
        {
            Closes = kind == FiscalKind.ZReport ? device.Day.Date : null,
        });
        return device with { Queued = device.Queued + 1 };
    }

    /// <summary>A day's Z report is due before the next day's sales, and its place in the queue sees to that.</summary>
    private FiscalDevice CloseDays(Transaction transaction, FiscalDevice device)
    {
        device = device with { LastAt = transaction.Now > device.LastAt ? transaction.Now : device.LastAt };
        var today = EastAfrica.DayOf(device.LastAt);
        for (var closed = 1; device.Day.Date < today; closed++)
        {
            device = Add(transaction, device, FiscalKind.ZReport, FiscalXml.ZReport(device, TaxRates.Parse(settings.Tax.Rates).Value));
            device = device with { Day = FiscalDay.Empty(closed < MaxDaysClosedAtOnce ? device.Day.Date.AddDays(1) : today) };
        }
        return device;
    }
}
