using Finova.Tests.Support;

namespace Finova.Tests.Compatibility;

[Trait("Suite", "Tools")]
[Collection(nameof(InstalledPython))]
public sealed class PythonTests(InstalledPython python) : MerchantTest
{
    [Fact]
    public async Task The_verifier_agrees_with_every_vector() => Assert.Equal(
        VectorTests.Vectors.Select(vector => $"{vector.Name}: {vector.Result}"),
        (await python.RunAsync("vectors.py", VectorTests.VectorsFile)).Split('\n'));

    [Fact]
    public async Task Every_route_answers_in_its_declared_shape() =>
        Assert.Equal("Every route answered.", await python.RunAsync("routes.py", $"{School.Runner.BaseUrl}", Api.Key, Receiver.Url));

    [Fact]
    public async Task The_client_has_every_operation_field_and_filter_of_the_OpenAPI_document()
    {
        var gaps = await python.RunAsync("gaps.py", Repository.PathOf("docs/openapi.json"));
        Assert.True(gaps == "Nothing is lacking.", gaps);
    }

    [Fact]
    public async Task Every_public_name_of_the_Python_SDK_is_recorded_and_still_there() =>
        RecordedNames.Check("python-names.txt", (await python.RunAsync("names.py")).Split('\n'));

    [Fact]
    public async Task The_manual_takes_a_payment_to_a_verified_webhook()
    {
        var blocks = Scratch.Blocks("docs/sdks.md", "python");
        string[] run = [$"FINOVA_URL={School.Runner.BaseUrl}", $"FINOVA_API_KEY={Api.Key}", $"FINOVA_WEBHOOK_SECRET={School.Secret}"];

        Assert.Matches(
            @"^Pay 502500\.00 to \d{8}\n502500\.00 2500\.00$", await python.Scratch.RunAsync([.. run, python.Program, "-c", blocks[0]]));

        var delivery = await Receiver.Request();
        var handle = $"import os, sys\nraw_body, signature_header = os.fsencode(sys.argv[1]), sys.argv[2]\n{blocks[1]}";
        Assert.Equal(
            "INV-2026-00482 is paid",
            await python.Scratch.RunAsync([.. run, python.Program, "-c", handle, delivery.Text, delivery.Headers["X-Webhook-Signature"]]));
    }

    [Fact]
    public async Task The_school_fees_example_issues_once_and_counts_each_payment_once()
    {
        const string Invoice = "Ng’ombe/2027 \"1\"";
        await using var app = python.Scratch.Start(
            "PORT=0", $"FINOVA_URL={School.Runner.BaseUrl}", $"FINOVA_API_KEY={Api.Key}", $"FINOVA_WEBHOOK_SECRET={School.Secret}",
            python.Program, Repository.PathOf("sdk/examples/school-fees/app.py"));
        await Eventually.Passes(() => Assert.Contains("Listening on", app.Output));
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(app.Lines[0].Split(' ')[^1]) };
        await Api.Patch(Merchant.AppPath, new { callback_url = $"{http.BaseAddress}webhook" }).Is(200);
        Task<HttpResponseMessage> Post(string path, object body) => http.PostAsync(path, new StringContent($"{JsonData.Of(body)}"));
        Task<HttpResponseMessage> Issue(string amount) => Post("invoices", new { invoice = Invoice, student = "Ada", amount });
        async Task<JsonData> Show() => JsonData.Parse(await http.GetStringAsync($"invoices/{Uri.EscapeDataString(Invoice)}"));

        Assert.All(await Task.WhenAll(Issue("500000"), Issue("500000")), reply => Assert.Equal(200, (int)reply.StatusCode));
        Assert.Equal(409, (int)(await Issue("1000")).StatusCode);
        Assert.Equal(400, (int)(await Issue("lots")).StatusCode);
        var alias = (await Api.List("/v1/till-aliases/?entity_id=ST-MARYS", 1))[0]["alias"];

        var part = await School.Webhook(await School.Pay(alias, "200000"));
        await Api.Post($"/v1/webhooks/{part["webhook_id"]}/resend/").Is(200);
        await Eventually.Passes(async () =>
            Assert.Equal("200", (await Api.Get($"/v1/webhooks/{part["webhook_id"]}/").Is(200))["webhook.attempts.1.status_code"]));
        Assert.Equal(401, (int)(await Post("webhook", part.At("payload").With(new { webhook_id = 1, status = "paid" }))).StatusCode);
        (await Show()).Has(new { lipa_number = alias, total = "502500.00", received = "200000.00", is_paid = false });

        await School.Webhook(await School.Pay(alias, "302500"));
        (await Show()).Has(new { received = "502500.00", is_paid = true });

        var family = JsonData.Parse(await (await Post("families", new { family = "F-17", name = "Mama Ada", phone = "0712000001" }))
            .Content.ReadAsStringAsync());
        await Post("invoices", new { invoice = "T2", student = "Ada", amount = "1000", family = "F-17", @class = "2" });
        await School.Pay(family["lipa_number"], "500");
        await Eventually.Passes(async () => Assert.Contains("\"received\": \"500.00\"", await http.GetStringAsync("invoices/T2")));
        Assert.Contains("\"2\": \"505.00\"", await http.GetStringAsync("owing"));
    }
}
