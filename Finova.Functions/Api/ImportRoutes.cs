using Finova.Core.Foundation;
using Finova.Core.Products;
using Finova.Functions.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Finova.Functions.Api;

internal static class ImportRoutes
{
    public static void Map(RouteGroupBuilder imports)
    {
        imports.MapPost("/", CreateAsync)
            .RequireScope(Scope.TillAliasCreate).Named("createImport", "Issue a Lipa Number for each row of a CSV file or a workbook")
            .Produces<ImportReply>(201).Produces<ImportPreviewReply>(200);
        imports.MapGet("/", (Call call, Query<ImportQuery> query, ImportActions importing) =>
            importing.ListAsync(call.Realm, query.Value).Ok())
            .RequireScope(Scope.TillAliasCreate).Named("listImports", "List imports");
        imports.MapGet("/{id}/", (Call call, Id<ObjectId> id, ImportActions importing) =>
                importing.FindAsync(call.Realm, id.Value).Ok(ImportView.ReplyOf))
            .RequireScope(Scope.TillAliasCreate).Named("getImport", "Get an import's progress and its bad rows");
        foreach (var (format, type) in new[] { (TableFormat.Csv, CsvTable.MediaType), (TableFormat.Xlsx, XlsxTable.MediaType) })
        {
            imports.MapGet($"/{{id}}/result.{format.Name()}",
                async (Call call, Id<ObjectId> id, ImportActions importing, ImportParts parts) =>
                    (await importing.FindAsync(call.Realm, id.Value)).IsOk(out var import, out var refusal)
                        ? Downloads.ImportResult(parts, import, format)
                        : new Refused(refusal))
                .RequireScope(Scope.TillAliasCreate)
                .Named($"getImportResult{format}", $"Download an import's rows with their Lipa Numbers, as {format.Name()}")
                .Produces<string>(200, type);
        }
    }

    private static async Task<IResult> CreateAsync(Call call, Query<ImportOptions> options, FileBody file, ImportActions importing) =>
        options.Value.DryRun == true
            ? await importing.PreviewAsync(call.Realm, options.Value, file.Value).Ok(preview => new ImportPreviewReply(preview))
            : await importing.StartAsync(call.Caller, options.Value, file.Value).Created(ImportView.ReplyOf);
}
