using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Core.Products;

/// <summary>What a merchant can do with an invoice's TRA receipt: see it, and have it tried again.</summary>
[Service]
public sealed class FiscalReceiptActions(IStore store, Writer writer, InvoiceFinder invoices, Clock clock)
{
    private static readonly TimeSpan LookAgain = TimeSpan.FromMilliseconds(250);

    public async Task<Result<FiscalReceiptReply>> GetAsync(Realm realm, ObjectId invoiceId)
    {
        if (!(await invoices.FindAsync(realm, invoiceId)).IsOk(out var invoice, out var refusal)) return refusal;
        if (invoice.Receipt is not { } receipt)
        {
            return Refusal.NotFound("fiscal receipt") with
            {
                Detail = "An invoice gets one when it is paid, if its entity is registered with TRA.",
            };
        }

        var device = await DeviceAsync(invoice);
        return new FiscalReceiptReply(device.Uploaded >= receipt.Sequence
            ? receipt.View(FiscalStatus.Issued, error: null)
            : receipt.View(device.Outage?.HasGivenUp == true ? FiscalStatus.Failed : FiscalStatus.Pending, device.Outage?.Reason));
    }

    /// <summary>
    /// Earlier receipts go first. If the retries had ended and this fails too, they begin again. A job makes the try, since TRA may
    /// take longer than a caller can wait, and this waits a while to tell how it went.
    /// </summary>
    public async Task<Result<FiscalReceiptReply>> RetryAsync(Realm realm, ObjectId invoiceId)
    {
        if (!(await invoices.FindAsync(realm, invoiceId)).IsOk(out var invoice, out var refusal)) return refusal;
        if (invoice.Receipt is not { } receipt || invoice.IssuedReceipt is not null)
            return Refusal.InvalidState($"This invoice is {invoice.Status.Name()}, and has no fiscal receipt waiting.");
        var outageBefore = (await DeviceAsync(invoice)).Outage;
        await writer.ChangeAsync(invoice.Book.Partition, transaction => transaction.Start(new UploadFiscal(null)));
        for (var until = clock.RealNow + FiscalDriver.Hold; clock.RealNow < until; await clock.DelayAsync(LookAgain))
        {
            var device = await DeviceAsync(invoice);
            var hasFailedAgain = device.Outage is not null && device.Outage != outageBefore;
            if (device.Uploaded >= receipt.Sequence || hasFailedAgain) break;
        }
        return await GetAsync(realm, invoiceId);
    }

    private async Task<FiscalDevice> DeviceAsync(Invoice invoice) =>
        (await store.ReadAsync<FiscalDevice>(invoice.Book.Partition, FiscalDevice.RowKey))!;
}
