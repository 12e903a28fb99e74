using System.Text;
using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

/// <summary>A file that a person has chosen, with how it is to be read.</summary>
public sealed record ImportUpload(
    string FileName, MerchantId AppId, MerchantId EntityId, DateOrder? DateOrder, string? Encoding, byte[] Content,
    int Format = Write.CurrentFormat)
{
    public ImportAnswers Answers { get; init; } = new();
}

/// <summary>What a person has settled on the preview.</summary>
public sealed record ImportAnswers(
    ColumnChoices? Columns = null, string? Memo = null, string[]? Sheets = null, bool KeepsExisting = false, bool DropsColumns = false,
    bool PayerAccounts = false, string[]? Links = null);

/// <summary>Keeps a file between its preview and its confirmation. The storage account removes it after a day.</summary>
[Service]
public sealed class ImportUploads(IStore store, IBlobs blobs, Writer writer, EntityActions entities, ImportPlanner planner,
    ImportActions importing)
{
    public const string Container = "import-previews";

    /// <summary>So many near misses are asked about. Any more stay warnings.</summary>
    public const int MaxLinks = 200;

    private const int IdLength = 24;

    private static readonly Refusal Gone =
        Refusal.NotFound("upload") with { Message = "This upload was not found. One is kept for a day, so choose the file again." };

    /// <summary>Gives the upload's id. A file that cannot be read is not kept; one that raises a question is.</summary>
    public async Task<Result<string>> KeepAsync(Caller caller, ImportOptions options, string fileName, byte[] file)
    {
        var upload = new ImportUpload(fileName, options.AppId, options.EntityId, options.DateOrder, options.Encoding, file);
        if (!(await PlanAsync(caller.Realm, upload)).IsOk(out var plan, out var refusal)) return refusal;
        var remembered = await store.ReadAsync<ImportAnswers>(BookId.Of(caller.Realm, upload.EntityId).Partition, KeyOf(plan.Sheet));
        var id = caller.Operation.Text("upload", IdLength);
        await WriteAsync(caller.Realm, id, upload with { Answers = remembered ?? new() });
        return id;
    }

    public async Task<Result<ImportUpload>> FindAsync(Realm realm, string id)
    {
        if (!Base32.IsValid(id, IdLength) || await blobs.ReadAsync(Container, NameOf(realm, id)) is not { } bytes) return Gone;
        var upload = Stored.Parse<ImportUpload>(Encoding.UTF8.GetString(bytes));
        return Stored.IfKnown(upload, upload.Format, $"Upload {id}");
    }

    public async Task<Result<ImportFile>> PlanAsync(Realm realm, ImportUpload upload) =>
        (await entities.FindAsync(realm, upload.EntityId, upload.AppId)).IsOk(out var entity, out var refusal)
            ? await planner.PlanAsync(realm, entity, OptionsOf(upload), upload.Content)
            : refusal;

    public async Task<Result<Done>> AnswerAsync(Realm realm, string id, Func<ImportAnswers, ImportAnswers> answer)
    {
        if (!(await FindAsync(realm, id)).IsOk(out var upload, out var refusal)) return refusal;
        upload = upload with { Answers = answer(upload.Answers) };
        if (upload.Answers.Memo is { } memo && TextCells.Text(new Cell(memo), 500).Refusal is { } bad)
            return Refusal.BadField("memo", bad.Message);
        if ((await PlanAsync(realm, upload)).Refusal is { } unreadable) return unreadable;
        await WriteAsync(realm, id, upload);
        return default(Done);
    }

    /// <summary>Remembers the columns for the entity's next such file, but not the memo, which is as a rule one term's.</summary>
    /// <param name="seen">The fingerprint of the plan that was shown.</param>
    public async Task<Result<Import>> ConfirmAsync(Caller caller, string id, string seen)
    {
        if (!(await FindAsync(caller.Realm, id)).IsOk(out var upload, out var refusal)) return refusal;
        string? key = null;
        var started = await importing.StartAsync(caller, OptionsOf(upload), upload.Content, plan =>
        {
            key = KeyOf(plan.Sheet);
            return plan.Fingerprint != seen
                ? Refusal.InvalidState("Some of these bills have changed since you looked. Nothing was done: check again.")
                : AsksAboutNearMisses(upload, plan) ? Refusal.InvalidState("First say whether each near miss is the same pupil.")
                : null;
        });
        if (started.IsOk(out var import, out _) && key is not null && upload.Answers.Columns is not null)
        {
            await writer.ChangeAsync(import.Book.Partition, transaction =>
                transaction.Put(key, upload.Answers with { Memo = null, Sheets = null, Links = null, KeepsExisting = false }));
        }
        return started;
    }

    public static bool AsksAboutNearMisses(ImportUpload upload, ImportFile plan) =>
        upload.Answers is { KeepsExisting: false, Links: not { Length: >= MaxLinks } } && plan.Good.Any(line => line.NearMiss is not null);

    private static string NameOf(Realm realm, string id) => $"{realm}/{id}.json";

    private static string KeyOf(Sheet sheet) => $"import-layout:{sheet.LayoutKey}";

    private static ImportOptions OptionsOf(ImportUpload upload) => new()
    {
        AppId = upload.AppId,
        EntityId = upload.EntityId,
        DateOrder = upload.DateOrder,
        Encoding = upload.Encoding,
        Chosen = upload.Answers.Columns,
        Memo = upload.Answers.Memo,
        Sheet = upload.Answers.Sheets,
        OnExisting = upload.Answers.KeepsExisting ? OnExisting.Keep : OnExisting.Update,
        KeepColumns = !upload.Answers.DropsColumns,
        PayerAccounts = upload.Answers.PayerAccounts,
        Link = upload.Answers.KeepsExisting ? null : upload.Answers.Links,
    };

    private Task WriteAsync(Realm realm, string id, ImportUpload upload) =>
        blobs.WriteAsync(Container, NameOf(realm, id), Encoding.UTF8.GetBytes(Stored.Json(upload)));
}
