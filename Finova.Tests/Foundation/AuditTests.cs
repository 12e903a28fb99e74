using Finova.Core.Foundation;
using Finova.Tests.Support;

namespace Finova.Tests.Foundation;

public sealed class AuditTests : WiringTest
{
    [Fact]
    public async Task Any_request_is_found_by_its_id_with_who_what_when_and_the_result()
    {
        var made = await Api.Post("/v1/api-keys/", new { name = "Audited", env = "test", scopes = new[] { "till_alias:create" } }).Is(201);
        var (api, keyId, began) = (Api.As(made["key"]), made["api_key.id"], DateTimeOffset.UtcNow);
        var created = await api.Post("/v1/till-aliases/", Merchant.BillBody());

        (Reply, (string, string, string, int))[] calls =
        [
            (created, (keyId, "POST", "/v1/till-aliases/", 201)),
            (await api.Get("/v1/apps/"), (keyId, "GET", "/v1/apps/", 403)),
            (await api.As("wrong").Get("/v1/apps/"), (null, "GET", "/v1/apps/", 401)),
            (await api.As(null).Get("/nothing"), (null, "GET", "/nothing", 404)),
            (await School.Tips.Post("/webhooks/tips/", Merchant.Notification(created.Json["till_alias.alias"])),
                ("tips", "POST", "/webhooks/tips/", 200)),
        ];

        foreach (var (reply, expected) in calls)
        {
            var record = await Find(reply);
            Assert.Equal(expected, (record.Actor, record.Method, record.Path, record.Status));
            Assert.InRange(record.At, began.AddSeconds(-1), DateTimeOffset.UtcNow);
        }
    }

    [Fact]
    public async Task A_key_sent_where_its_id_belongs_stays_out_of_the_record_and_the_log()
    {
        var secret = Api.Key.Split('.')[1];

        var record = await Find(await Api.Delete($"/v1/api-keys/{Api.Key}/?key={Api.Key}"));

        Assert.Equal(404, record.Status);
        Assert.DoesNotContain(secret, $"{record} {School.Process.Output}");
    }

    private Task<AuditRecord> Find(Reply reply) => Eventually.Passes(async () =>
        Assert.IsType<AuditRecord>(await School.Runner.Storage.Get<AuditLog>().FindAsync(reply.Header("X-Request-Id"))));
}
