using Finova.Core.Foundation;
using Finova.Core.Products;
using Finova.Functions.Api;
using Finova.Functions.Web.Components;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Finova.Functions.Web.Imports;

/// <summary>From a spreadsheet to printed slips: upload, preview, confirm, follow.</summary>
internal static class ImportPages
{
    public static void Map(IEndpointRouteBuilder dashboard)
    {
        var issuing = Access.With(Scope.TillAliasCreate);
        dashboard.MapScreen<ImportsScreen>("/imports", Access.Merchant);
        dashboard.MapForm<ImportsScreen>("/imports", issuing, UploadAsync, tooLarge: SheetReader.TooLarge);
        dashboard.MapVisit(HttpMethods.Get, "/imports/template.xlsx", Access.Merchant, SendTemplateAsync);
        dashboard.MapScreen<PreviewScreen>("/imports/previews/{id}", issuing);
        dashboard.MapForm<PreviewScreen>("/imports/previews/{id}/columns", issuing, visit => AnswerAsync(visit, answers => new(
            ColumnChooser.Read(visit), visit.Typed["memo"].ToString().Trim() is not "" and var memo ? memo : null,
            visit.Typed["sheet"] is { Count: > 0 } sheets ? [.. sheets.OfType<string>()]
                : null, KeepsExisting: visit.Typed["updates"] != "true",
            DropsColumns: visit.Typed["keep_columns"] != "true", PayerAccounts: visit.Typed["payer_accounts"] == "true", answers.Links)));
        dashboard.MapForm<PreviewScreen>("/imports/previews/{id}/links", issuing, visit => AnswerAsync(visit, answers => answers with
        {
            Links = visit.Typed.ContainsKey("forget") ? null :
            [
                .. answers.Links ?? [],
                .. visit.Typed.Where(field => field.Key.StartsWith(PreviewScreen.LinkPrefix, StringComparison.Ordinal) && field.Value != "")
                    .Select(field => $"{field.Key[PreviewScreen.LinkPrefix.Length..]}:{field.Value}"),
            ],
        }));
        dashboard.MapForm<PreviewScreen>("/imports/previews/{id}", issuing, visit =>
            visit.Get<ImportUploads>().ConfirmAsync(visit.Caller, visit.Route("id"), visit.Typed[Asking.PlanField].ToString())
                .Then(import => new Outcome($"/dashboard/imports/{import.Id}",
                    "The import has begun. It goes on if you leave this page.")));
        dashboard.MapScreen<ImportScreen>("/imports/{id}", Access.Merchant);
        dashboard.MapScreen<SlipsScreen>("/imports/{id}/slips", Access.Merchant);
    }

    /// <summary>It has no example row, since one that was left in would be billed.</summary>
    private static Task SendTemplateAsync(Visit visit) => new TableDownload<ImportRow>(
        "bills", TableFormat.Xlsx, [.. ImportColumns.All.Select(column => new TableColumn<ImportRow>(
            column.Name == ImportColumns.Admission ? "admission_number" : column.Name, _ => default))],
        AsyncEnumerable.Empty<ImportRow>()).ExecuteAsync(visit.Http);

    private static async Task<Result<Outcome>> UploadAsync(Visit visit)
    {
        if (!(await visit.ChosenEntityAsync()).IsOk(out var entity, out var missing)) return missing;
        if (await visit.UploadedAsync() is not (not "" and var name, var content))
            return SheetReader.Unreadable("Choose an Excel or CSV file.");
        return await visit.SubmitAsync(
            (ImportOptions form) =>
                visit.Get<ImportUploads>().KeepAsync(visit.Caller, form, name, content), ("app_id", entity.AppId))
            .Then(upload => new Outcome($"/dashboard/imports/previews/{upload}", "The file is read. Nothing is issued until you confirm."));
    }

    private static Task<Result<Outcome>> AnswerAsync(Visit visit, Func<ImportAnswers, ImportAnswers> answer) =>
        visit.Get<ImportUploads>().AnswerAsync(visit.Realm, visit.Route("id"), answer)
            .Then($"/dashboard/imports/previews/{visit.Route("id")}", "The file is read again. Nothing is issued until you confirm.");
}
