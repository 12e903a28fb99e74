using System.Globalization;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Products;
using Finova.Functions.Api;
using Finova.Functions.Web.Billing;
using Finova.Functions.Web.Dashboard;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Finova.Functions.Web.Owing;

/// <summary>The pages about who still owes.</summary>
internal static class OwingRoutes
{
    public const string Home = "/dashboard/who-owes", NoGroup = "(none)";

    public static void Map(IEndpointRouteBuilder dashboard)
    {
        var reminding = Access.With(Scope.TillAliasCreate);
        dashboard.MapScreen<WhoOwesScreen>("/who-owes", Access.Merchant);
        dashboard.MapVisit(HttpMethods.Get, "/who-owes/export", Access.Merchant, DownloadAsync);
        dashboard.MapForm<WhoOwesScreen>("/who-owes/remind", reminding, SendAsync, confirm: Confirmation.Own(async visit =>
            (await RemindAsync(visit, isDryRun: true)).Map(reply => AskingAbout(reply.Reminder))));
        dashboard.MapScreen<ReminderScreen>("/who-owes/reminders/{id}", reminding);
        dashboard.MapForm<CustomerScreen>("/customers/{id}/payer-account", Access.With(Scope.CustomersWrite), async visit =>
            !(await visit.ChosenEntityAsync()).IsOk(out var entity, out var missing) ? missing
            : await visit.Get<PayerActions>()
                .OpenAsync(visit.Caller,
                    new NewPayerAccount { AppId = entity.AppId, EntityId = entity.Id, CustomerId = visit.Id<ObjectId>() })
                .Then(opened => new Outcome(MoneyRoutes.Parent(visit), $"Their number for every term is {opened.Payer.Number}.")));
    }

    public static string Why(Unreached one) => one.Reason switch
    {
        UnreachedReason.NoPhone => "No phone",
        UnreachedReason.NotMobile => "Not a mobile number",
        UnreachedReason.RemindedToday => "Already reminded today",
        UnreachedReason.NothingDue => "Paid or closed meanwhile",
        _ => one.Detail ?? "Not sent",
    };

    /// <summary>The bills that the page shows, with a column for what they are grouped by.</summary>
    private static async Task DownloadAsync(Visit visit)
    {
        var query = visit.Query<ReceivablesQuery>();
        var entity = Visit.Take(await visit.Get<EntityActions>().FindAsync(visit.Realm, query.EntityId));
        var owed = await visit.Get<Receivables>().OfAsync(visit.Realm, entity);
        if (query.GroupBy is { } key && visit.Asked("group") is not "" and var group)
            owed = owed.InGroup(key, group == NoGroup ? null : group);

        var bills = owed.Bills.Select(bill => visit.Get<BillFinder>().View(visit.Realm, bill)).ToAsyncEnumerable();
        await Downloads.Bills(bills, visit.Realm, visit.Query<FormatQuery>().Format, query.GroupBy).ExecuteAsync(visit.Http);
    }

    /// <summary>Payments go on while the question is open, so fewer phones than it showed are fine. More are not.</summary>
    private static async Task<Result<Outcome>> SendAsync(Visit visit)
    {
        if (!(await RemindAsync(visit, isDryRun: true)).IsOk(out var plan, out var refusal)) return refusal;
        if (int.TryParse(visit.Typed[Asking.PlanField], CultureInfo.InvariantCulture, out var shown) && plan.Reminder.PhoneCount > shown)
        {
            return new Refusal(RefusalKind.Conflict, Sight.ChangedCode,
                $"Nothing was sent. It would now go to {plan.Reminder.PhoneCount} phones, not {shown}. Check the list, and try again.");
        }

        return await RemindAsync(visit, isDryRun: false).Then(sent =>
            new Outcome($"{Home}/reminders/{sent.Reminder.Id}", "The texts are on their way."));
    }

    private static Task<Result<ReminderReply>> RemindAsync(Visit visit, bool isDryRun) =>
        visit.SubmitAsync((NewReminder form) =>
            visit.Get<ReminderActions>().CreateAsync(visit.Caller, form), ("dry_run", isDryRun ? "true" : null));

    private static Asking AskingAbout(ReminderView plan) => new(new("Text them?", "A text cannot be called back."),
    [
        plan.PhoneCount == 0 ? "There is nobody to text." : $"One text goes to each of {Show.Count(plan.PhoneCount, "phone")}. "
            + $"Together they owe {Show.Amount(plan.AmountDue, plan.Currency)}.",
        .. plan.NotReached.GroupBy(Why).Select(same =>
            $"{same.Key}, so not texted: {string.Join(", ", same.Take(10).Select(one => one.Name))}"
            + (same.Count() > 10 ? $" and {same.Count() - 10} more." : ".")),
    ], [])
    { Fingerprint = plan.PhoneCount.ToString(CultureInfo.InvariantCulture) };
}
