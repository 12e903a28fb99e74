using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

public enum Drained { All, Failed, NotYet }

/// <summary>
/// Uploads a book's documents one at a time and in order. Each book has its own queue, so one that is stuck holds up no other.
/// </summary>
[Service]
public sealed class FiscalUploader(
    IStore store, Writer writer, SecretCache secrets, TraServices services, InvoiceStates invoices, Clock clock)
{
    private const int MaxInOneRun = 500;
    private static readonly TimeSpan RetryEvery = TimeSpan.FromMinutes(15), RetryFor = TimeSpan.FromHours(24);

    /// <summary>A refusal may be a passing fault at TRA. One that lasts must not keep the receipts behind it waiting.</summary>
    private static readonly TimeSpan RetryRefusedZFor = TimeSpan.FromHours(1);

    /// <summary>Ends at once, with <see cref="Drained.NotYet"/>, if another worker is uploading.</summary>
    public async Task<Drained> DrainAsync(BookId book)
    {
        for (var uploads = 0; uploads < MaxInOneRun; uploads++)
        {
            var device = (await store.ReadAsync<FiscalDevice>(book.Partition, FiscalDevice.RowKey))!;
            if (device.Uploaded == device.Queued) return Drained.All;
            if (device.LeasedUntil > clock.RealNow) return Drained.NotYet;
            var key = Stored.Parse<FiscalKey>(await secrets.ReadAsync(device.KeyName));
            if (await TakeNextAsync(book, device, key) is not { } document) return Drained.NotYet;
            var failure = services.For(device.IsSimulated) is { } tra
                ? await tra.UploadAsync(document.Kind, FiscalXml.Envelope(document.Xml, document.Signature!), key.Serial, key.Login!)
                : new TraFailure("This Finova is no longer set up for TRA.");
            var isDone = failure is null || (failure.IsRefusal && document.RefusedAt + clock.Scaled(RetryRefusedZFor) <= clock.RealNow);
            await writer.ChangeAsync(book.Partition, transaction => RecordAsync(transaction, book, document, failure, isDone));
            if (!isDone) return Drained.Failed;
        }
        return Drained.NotYet;
    }

    /// <summary>The signature is stored before it is sent. Null if another instance is uploading.</summary>
    private async Task<FiscalDocument?> TakeNextAsync(BookId book, FiscalDevice seen, FiscalKey key) =>
        (await writer.WriteAsync<FiscalDocument?>(book.Partition, async transaction =>
        {
            var device = (await transaction.ReadAsync<FiscalDevice>(FiscalDevice.RowKey))!;
            if (device.LeasedUntil > clock.RealNow || (device.Uploaded, device.KeyName) != (seen.Uploaded, seen.KeyName))
                return (FiscalDocument?)null;
            var rowKey = FiscalDocument.RowKeyOf(device.Uploaded + 1);
            var document = (await transaction.ReadAsync<FiscalDocument>(rowKey))!;
            if (document.SignedWith != device.KeyName)
                transaction.Put(rowKey, document = document with { Signature = key.Sign(document.Xml), SignedWith = device.KeyName });
            transaction.Put(FiscalDevice.RowKey, device with { LeasedUntil = clock.RealNow + (2 * ITra.Deadline(clock)) + clock.Grace });
            return document;
        })).Value;

    private async Task RecordAsync(Transaction transaction, BookId book, FiscalDocument document, TraFailure? failure, bool isDone)
    {
        var device = (await transaction.ReadAsync<FiscalDevice>(FiscalDevice.RowKey))!;
        if (device.Uploaded >= document.Sequence) return;
        device = isDone
            ? device with { Uploaded = document.Sequence, Outage = document.Sequence == device.Queued ? null : device.Outage }
            : Fail(transaction, book, device, failure!.Reason);
        transaction.Put(FiscalDevice.RowKey, device with { LeasedUntil = null });
        if (failure is { IsRefusal: true } && document is { Kind: FiscalKind.ZReport, RefusedAt: null })
            transaction.Put(FiscalDocument.RowKeyOf(document.Sequence), document with { RefusedAt = clock.RealNow });
        if (isDone && failure is not null)
        {
            Alert(transaction, book, device,
                FormattableString.Invariant($"The Z report of {document.Closes:O} was refused. {failure.Reason}"));
        }

        if (isDone && document.InvoiceId is { } id)
            invoices.FollowTra(transaction, (await transaction.ReadAsync<Invoice>(id.RowKey))!, isIssued: true);
    }

    private FiscalDevice Fail(Transaction transaction, BookId book, FiscalDevice device, string reason)
    {
        var (now, next) = (clock.RealNow, clock.RealNow + clock.Scaled(RetryEvery));
        if (device.Outage is not { HasGivenUp: false } outage)
        {
            transaction.Start(new RetryFiscal(device.Round + 1));
            return device with { Round = device.Round + 1, Outage = new(reason, next, now + clock.Scaled(RetryFor)) };
        }
        if (now >= outage.GiveUpAt) Alert(transaction, book, device, $"TRA has not taken its receipts for 24 hours. {reason}");
        return device with { Outage = outage with { Reason = reason, NextTryAt = next, HasGivenUp = now >= outage.GiveUpAt } };
    }

    private static void Alert(Transaction transaction, BookId book, FiscalDevice device, string what)
    {
        var text = $"TIN {device.Tin}: {what}";
        transaction.Start(
            new OpenCase(book.Realm.Mode, CaseReason.FiscalUpload, $"Account {book.Realm.Account}, outage {device.Round}, {text}"));
        if (book.Realm.IsLive) transaction.Start(new TellOwners(book.Realm.Account, $"Finova: {text}"));
    }
}
