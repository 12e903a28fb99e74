using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

/// <summary>Takes a file of bills: reads it whole, stores its rows, and leaves the issuing to a job.</summary>
[Service]
public sealed class ImportActions(
    IStore store, Writer writer, Lists lists, EntityActions entities, BillActions issuer, ImportParts parts, ImportPlanner planner,
    Messenger messenger, Stamps stamps)
{
    public async Task<Result<ImportPreview>> PreviewAsync(Realm realm, ImportOptions options, byte[] file)
    {
        if (!(await entities.FindAsync(realm, options.EntityId, options.AppId)).IsOk(out var entity, out var refusal)
            || !(await planner.PlanAsync(realm, entity, options, file)).IsOk(out var plan, out refusal))
        {
            return refusal;
        }
        return plan.Question is { } question ? question : ImportPreview.Of(plan, entity.PayoutCurrency);
    }

    /// <param name="whyNot">A last look at the plan, for a caller who was shown one.</param>
    public async Task<Result<Import>> StartAsync(Caller caller, ImportOptions options, byte[] file, Func<ImportFile,
        Refusal?>? whyNot = null)
    {
        var (realm, book) = (caller.Realm, BookId.Of(caller.Realm, options.EntityId));
        if (await writer.EarlierResultAsync<Import>(book.Partition, caller.Operation) is { } earlier) return earlier;
        if (options.SendSms == true && messenger.WhyNot(realm, MessageChannel.Sms) is { } silent) return silent;
        if (!(await issuer.PayeeAsync(realm, options.AppId, options.EntityId)).IsOk(out var entity, out var refusal)
            || !(await planner.PlanAsync(realm, entity, options, file)).IsOk(out var plan, out refusal))
        {
            return refusal;
        }
        if ((plan.Question ?? whyNot?.Invoke(plan)) is { } stopped) return stopped;

        var lines = plan.Lines.Chunk(ImportParts.Size).ToList();
        var import = new Import(
            new ObjectId(Import.Kind, book.Key, stamps.Next()), realm, entity.AppId, entity.Id, plan.Lines.Count,
            ImportFile.Sum(plan.Good, entity.PayoutCurrency), lines.Count, options.SendSms == true ? options.Language ?? Language.Sw : null)
        {
            ErrorCount = plan.Lines.Count - plan.Good.Count(),
            Errors = Import.Shown(plan.Errors),
            UpdatesBills = options.OnExisting == OnExisting.Update,
            OpensPayerAccounts = options.PayerAccounts == true,
            By = caller.Name,
            Reading = ImportReading.Of(plan),
        };
        foreach (var some in lines.Index().Chunk(ImportParts.AtOnce))
            await Task.WhenAll(some.Select(part => parts.WriteAsync(import, part.Index, isDone: false, part.Item)));
        return await writer.WriteOnceAsync(book.Partition, caller.Operation, transaction =>
        {
            transaction.Add(import.Id.RowKey, import);
            transaction.List(realm.List("imports"), import.Stamp, import.Id.RowKey);
            transaction.Start(new IssueImport(import.Id, Part: 0));
            return Task.FromResult<Result<Import>>(import);
        });
    }

    public Task<Result<Import>> FindAsync(Realm realm, ObjectId id) =>
        store.FindAsync<Import>(realm, Import.Kind, id, Refusal.NotFound("import"));

    public async Task<Page<ImportView>> ListAsync(Realm realm, ImportQuery query) => (query.EntityId is { } entity
        ? await lists.PageAsync<Import>(BookId.Of(realm, entity).Partition, Import.Kind + ":", query)
        : await lists.PageAsync<Import>(realm.List("imports"), query)).Map(ImportView.Of);
}
