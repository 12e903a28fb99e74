using Finova.Tests.Support;
using Microsoft.AspNetCore.Http;

namespace Finova.Tests.Merchants;

public sealed class WebhookRetryTests : WiringTest
{
    [Fact]
    public async Task Retries_carry_the_same_id_and_body_until_any_2xx()
    {
        Receiver.Answer(500, 404, 204);

        var webhook = await School.Webhook(await School.Pay(await School.Issue()));

        Assert.Equal(["500", "404", "204"], webhook.Items("attempts").Select(attempt => attempt["status_code"]));
        Assert.Equal(3, Receiver.Requests.Count);
        Assert.Single(Receiver.Requests.Select(request => (request.Text, request.Headers["X-Webhook-Id"])).Distinct());
        Assert.All(Receiver.Requests, request => request.AssertSignedWith(School.Secret));
        await School.Runner.Storage.Completed($"webhook-{webhook["webhook_id"]}-1");
    }

    [Fact]
    public async Task A_redirect_is_a_failed_attempt_and_is_not_followed()
    {
        Receiver.Script = async (request, http) =>
        {
            if (Receiver.Requests.Count == 1)
                http.Response.Redirect($"{Receiver.Url}/moved");
            await http.Response.WriteAsync("ok");
        };

        var webhook = await School.Webhook(await School.Pay(await School.Issue()));

        Assert.Equal(["302", "200"], webhook.Items("attempts").Select(attempt => attempt["status_code"]));
        Assert.Equal(["/hook", "/hook"], Receiver.Requests.Select(request => request.Path));
    }

    [Fact]
    public async Task Each_attempt_uses_the_current_URL_and_secret()
    {
        await using var moved = await Receiver.StartAsync();
        string secret = null;
        Receiver.Script = async (_, http) =>
        {
            secret = (await Api.Post($"{Merchant.AppPath}rotate-webhook-secret/", new { overlap_hours = 0 }).Is(200))["webhook_secret"];
            await Api.Patch(Merchant.AppPath, new { callback_url = moved.Url }).Is(200);
            http.Abort();
        };

        var webhook = await School.Webhook(await School.Pay(await School.Issue()));

        Assert.Equal([null, "200"], webhook.Items("attempts").Select(attempt => attempt["status_code"]));
        Assert.NotEmpty(webhook["attempts.0.error"]);
        Assert.Single(moved.Requests).AssertSignedWith(secret);
    }

    [Fact]
    public async Task Only_the_first_2_KiB_of_a_20_MB_reply_is_kept()
    {
        Receiver.Script = async (_, http) =>
        {
            for (var chunk = 0; chunk < 2000; chunk++)
                await http.Response.WriteAsync(new string('x', 10_000), http.RequestAborted);
        };

        var webhook = await School.Webhook(await School.Pay(await School.Issue()));

        Assert.Equal(new string('x', 2048), Assert.Single(webhook.Items("attempts"))["response_body"]);
    }
}
