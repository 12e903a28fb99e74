using System.Text;
using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

/// <summary>A file that a person has chosen, with how it is to be read.</summary>
public sealed record ImportUpload(
    string FileName, MerchantId AppId, MerchantId EntityId, DateOrder? DateOrder, string? Encoding, byte[] Content,
    int Format = Write.CurrentFormat);

public sealed class ImportConfirmation : Request
{
    public bool? SendSms { get; init; }
    public Language? Language { get; init; }
}

/// <summary>Keeps a file between its preview and its confirmation. The storage account removes it after a day.</summary>
[Service]
public sealed class ImportUploads(IBlobs blobs, ImportActions importing)
{
    public const string Container = "import-previews";
    private const int IdLength = 24;

    private static readonly Refusal Gone =
        Refusal.NotFound("upload") with { Message = "This upload was not found. One is kept for a day, so choose the file again." };

    /// <summary>Gives the upload's id. A file that cannot be read is not kept.</summary>
    public async Task<Result<string>> KeepAsync(Caller caller, ImportOptions options, string fileName, byte[] file)
    {
        if ((await importing.PreviewAsync(caller.Realm, options, file)).Refusal is { } refusal) return refusal;
        var id = caller.Operation.Text("upload", IdLength);
        var upload = new ImportUpload(fileName, options.AppId, options.EntityId, options.DateOrder, options.Encoding, file);
        await blobs.WriteAsync(Container, NameOf(caller.Realm, id), Encoding.UTF8.GetBytes(Stored.Json(upload)));
        return id;
    }

    public async Task<Result<ImportUpload>> FindAsync(Realm realm, string id)
    {
        if (!Base32.IsValid(id, IdLength) || await blobs.ReadAsync(Container, NameOf(realm, id)) is not { } bytes) return Gone;
        var upload = Stored.Parse<ImportUpload>(Encoding.UTF8.GetString(bytes));
        return Stored.IfKnown(upload, upload.Format, $"Upload {id}");
    }

    public Task<Result<ImportPreview>> PreviewAsync(Realm realm, ImportUpload upload) =>
        importing.PreviewAsync(realm, OptionsOf(upload, new()), upload.Content);

    public async Task<Result<Import>> ConfirmAsync(Caller caller, string id, ImportConfirmation choices) =>
        (await FindAsync(caller.Realm, id)).IsOk(out var upload, out var refusal)
            ? await importing.StartAsync(caller, OptionsOf(upload, choices), upload.Content)
            : refusal;

    private static string NameOf(Realm realm, string id) => $"{realm}/{id}.json";

    private static ImportOptions OptionsOf(ImportUpload upload, ImportConfirmation choices) => new()
    {
        AppId = upload.AppId,
        EntityId = upload.EntityId,
        DateOrder = upload.DateOrder,
        Encoding = upload.Encoding,
        SendSms = choices.SendSms,
        Language = choices.Language,
    };
}
