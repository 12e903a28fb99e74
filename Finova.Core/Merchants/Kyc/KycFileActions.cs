using System.Security.Cryptography;
using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

/// <summary>KYC uploads, kept in private Blob storage.</summary>
[Service]
public sealed class KycFileActions(IStore store, IBlobs blobs, Writer writer, EntityActions entities, Clock clock)
{
    public const int MaxBytes = 10_000_000;
    public static readonly Refusal TooLarge =
        Refusal.BadField("file", "is larger than 10 MB: scan it at a lower resolution") with { Kind = RefusalKind.TooLarge };

    private const string Container = "kyc";
    private const int MaxDocuments = 100;

    public async Task<KycFile> ReadAsync(AccountId account, MerchantId? entity) =>
        await store.ReadAsync<KycFile>(account.Partition, KycFile.RowKeyOf(entity)) ?? KycFile.Empty;

    /// <summary>A new document puts an entity that was rejected back in the queue. One of the company's does so for all of them.</summary>
    public async Task<Result<KycFile>> UploadAsync(
        AccountId account, MerchantId? entity, string item, string fileName, byte[] content, Author by)
    {
        if (Checklist.For(entity).All(known => known.Key != item)) return Refusal.BadField("item", "must be one on the checklist");
        if (entity is not null && (await entities.FindAsync(account, entity)).Refusal is { } absent) return absent;
        if (!(await StoreAsync(account, item, fileName, content)).IsOk(out var added, out var refusal)) return refusal;
        var isNew = false;
        var uploaded = await ChangeAsync(account, entity, async (transaction, file) =>
        {
            var others = file.Documents.Where(document => (document.Id, document.Item) != (added.Id, item)).ToList();
            isNew = file.Documents.Except(others).All(same => same.IsVoid);
            if (!isNew) return file;
            if (others.Count >= MaxDocuments)
                return Refusal.BadField("file", $"would be more than the {MaxDocuments} that one checklist holds");
            if (entity is not null) await RequeueAsync(transaction, entity, by);
            else if (Checklist.ControlItems.Contains(item)) await KycReviewActions.QueueCompanyAsync(transaction);
            return file with { Documents = [.. others, added] };
        });
        if (entity is not null || !isNew || uploaded.Refusal is not null) return uploaded;

        await foreach (var rejected in entities.AllAsync(account).Where(one => one.KycStatus == KycStatus.Rejected))
            await writer.ChangeAsync(account.Partition, transaction => RequeueAsync(transaction, rejected.Id, by));
        return uploaded;
    }

    /// <summary>Checks a file and keeps it. The caller notes whose it is.</summary>
    public async Task<Result<KycDocument>> StoreAsync(AccountId account, string item, string fileName, byte[] content)
    {
        if (content.Length > MaxBytes) return TooLarge;
        if (TypeOf(content) is not { } type)
            return Refusal.BadField("file", content.Length == 0 ? "is missing or empty" : "is not a PDF, JPEG, PNG or WebP file");
        var id = Base32.Text(SHA256.HashData(content), 32);
        await blobs.WriteAsync(Container, $"{account}/{id}", content);
        var name = fileName.Split('/', '\\')[^1].EnumerateRunes().Where(rune => !System.Text.Rune.IsControl(rune)).Take(100);
        return new KycDocument(id, item, string.Concat(name), type, clock.Now);
    }

    /// <summary>For staff: an item that came by email, or does not apply.</summary>
    public async Task<Result<KycFile>> TickAsync(AccountId account, MerchantId? entity, string item, bool isTicked) =>
        Checklist.For(entity).All(known => known.Key != item) ? Refusal.NotFound("item") : await ChangeAsync(account, entity, (_, file) =>
            Task.FromResult<Result<KycFile>>(
                file with { Ticked = [.. isTicked ? file.Ticked.Union([item]) : file.Ticked.Except([item])] }));

    /// <summary>A blob's name begins with its account, so one account's id leads nowhere in another.</summary>
    public async Task<Result<(byte[] Content, string Type)>> DownloadAsync(AccountId account, string id) =>
        Base32.IsValid(id, 32) && await blobs.ReadAsync(Container, $"{account}/{id}") is { } content
            ? (content, TypeOf(content)!)
            : Refusal.NotFound("document");

    private static async Task RequeueAsync(Transaction transaction, MerchantId entity, Author by)
    {
        if (await transaction.ReadAsync<Entity>(Entity.RowKeyOf(entity.Key)) is { KycStatus: KycStatus.Rejected } rejected)
            await transaction.SaveAsync(rejected, rejected with { KycStatus = KycStatus.Pending, KycReason = null }, by);
    }

    /// <summary>By its first bytes. A file's name, and the type that a browser claims, prove nothing.</summary>
    private static string? TypeOf(byte[] content) => content switch
    {
        [0x25, 0x50, 0x44, 0x46, 0x2D, ..] => "application/pdf",
        [0xFF, 0xD8, 0xFF, ..] => "image/jpeg",
        [0x89, 0x50, 0x4E, 0x47, 0x0D, 0x0A, 0x1A, 0x0A, ..] => "image/png",
        [0x52, 0x49, 0x46, 0x46, _, _, _, _, 0x57, 0x45, 0x42, 0x50, ..] => "image/webp",
        _ => null,
    };

    private Task<Result<KycFile>> ChangeAsync(
        AccountId account, MerchantId? entity, Func<Transaction, KycFile, Task<Result<KycFile>>> change) =>
        writer.WriteAsync(account.Partition, async transaction =>
        {
            var result = await change(transaction, await transaction.ReadAsync<KycFile>(KycFile.RowKeyOf(entity)) ?? KycFile.Empty);
            if (result.IsOk(out var file, out _)) transaction.Put(KycFile.RowKeyOf(entity), file);
            return result;
        });
}
