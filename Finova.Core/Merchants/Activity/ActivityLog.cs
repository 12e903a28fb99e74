using System.Text.Json.Nodes;
using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

/// <summary>Who changed what. Each record is stored in the commit of its change, in whichever partition that is.</summary>
[Service]
public sealed class ActivityLog(Lists lists, Writer writer, Clock clock)
{
    private const int FormerPhoneDays = 30;

    private static readonly ListName Everything = AccountId.Platform.List("all-activity");

    public async Task<Page<ActivityView>> ListAsync(Realm realm, ActivityQuery query)
    {
        var list = query.EntityId is { } entity ? Of(realm.Account).Where("entity", entity.Key) : Of(realm.Account);
        var page = await lists.PageAsync<ActivityRecord>(list, query, record =>
            !record.IsStaffOnly && (realm.IsLive || !record.IsLiveOnly)
            && (realm.Reach is null || (record.EntityId is { } about && realm.Reaches(about)))
            && record.ShownActor.Equals(query.Actor ?? record.ShownActor, StringComparison.OrdinalIgnoreCase));
        return page.Map(record => record.View());
    }

    /// <summary>For staff, across accounts.</summary>
    public Task<Page<ActivityRecord>> SearchAsync(StaffActivityQuery query)
    {
        var list = query.Subject is { } subject ? By("subject", subject)
            : query.Person is { } person ? By("person", person)
            : query.Account is { } account ? Of(account)
            : Everything;
        return lists.PageAsync<ActivityRecord>(list, query, record => (query.Account ?? record.Account) == record.Account
            && (query.Person is null || PeopleOf(record).Contains(query.Person, StringComparer.OrdinalIgnoreCase)));
    }

    /// <summary>For what staff do that leaves no record of its own, such as closing a case.</summary>
    public Task NoteStaffAsync(Author by, AccountId account, string action, string subject) =>
        writer.ChangeAsync(new Partition(Table.Platform, "staff-activity"), transaction =>
            Add(transaction, new ActivityRecord(transaction.NewStamp(), account, by, action, subject) { IsStaffOnly = true }));

    /// <summary>Owners' phones that were replaced or removed lately. Whoever did that may be the thief.</summary>
    public async Task<IEnumerable<PhoneNumber>> FormerOwnerPhonesAsync(AccountId account)
    {
        var query = new PageQuery { Limit = 100, From = EastAfrica.DayOf(clock.Now).AddDays(-FormerPhoneDays) };
        return await Lists.AllAsync(query, () => lists.PageAsync<ActivityRecord>(FormerPhones(account), query))
            .Select(record => record.FormerOwnerPhone!).ToListAsync();
    }

    /// <summary>Describes a change by the fields in which two views differ. A view holds no secret, so neither does the record.</summary>
    /// <param name="before">Null for something new.</param>
    /// <param name="after">Null for something that was removed.</param>
    public static ActivityRecord Describe<TView>(
        Transaction transaction, Author by, AccountId account, string action, string subject, TView? before, TView? after)
        where TView : class
    {
        var (was, now) = (FieldsOf(before), FieldsOf(after));
        return new ActivityRecord(transaction.NewStamp(), account, by, action, subject)
        {
            Changes = was.Keys.Union(now.Keys)
                .Select(name => KeyValuePair.Create(name, new FieldChange(was.GetValueOrDefault(name), now.GetValueOrDefault(name))))
                .Where(field => !JsonNode.DeepEquals(field.Value.From, field.Value.To)).ToDictionary(),
        };
    }

    /// <summary>Stores the record, unless nothing changed.</summary>
    public static void AddIfChanged(Transaction transaction, ActivityRecord record)
    {
        if (record.Changes.Count > 0) Add(transaction, record);
    }

    public static void Add(Transaction transaction, ActivityRecord record)
    {
        transaction.Add(record.RowKey, record);
        List<ListName> all =
            [Everything, Of(record.Account), By("subject", record.Subject), .. PeopleOf(record).Select(person => By("person", person))];
        if (record.EntityId is { } entity) all.Add(Of(record.Account).Where("entity", entity.Key));
        if (record.FormerOwnerPhone is not null) all.Add(FormerPhones(record.Account));
        foreach (var list in all) transaction.List(list, record.Stamp, record.RowKey);
    }

    private static Dictionary<string, JsonNode?> FieldsOf<TView>(TView? view) => view is null ? []
        : JsonNode.Parse(Wire.Json(view))!.AsObject().Where(field => field.Key is not ("created_at" or "last_used_at")).ToDictionary();

    private static IEnumerable<string> PeopleOf(ActivityRecord record) => new[] { record.By.Actor, record.By.ApprovedBy }.OfType<string>();

    private static ListName Of(AccountId account) => account.List("activity");

    private static ListName FormerPhones(AccountId account) => account.List("former-phones");

    private static ListName By(string field, string value) => Everything.Where(field, value.ToLowerInvariant());
}
