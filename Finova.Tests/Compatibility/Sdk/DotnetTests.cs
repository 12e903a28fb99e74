using System.Reflection;
using System.Text;
using Finova.Payments;
using Finova.Tests.Support;

namespace Finova.Tests.Compatibility;

public sealed class DotnetTests : MerchantTest
{
    private static readonly NewTillAlias Fees = new()
    {
        AppId = "SCHOOLFEES",
        EntityId = "ST-MARYS",
        Name = "Term 1 fees",
        Memo = "Ada — Ng’ombe é 🎓",
        MerchantAmount = 500000.0000m,
        Currency = "TZS",
    };

    private static readonly NewInvoice Books = new()
    {
        AppId = "SCHOOLFEES",
        EntityId = "ST-MARYS",
        Customer = new() { Name = "Ada", Phone = "0712000001" },
        Items = [new() { Description = "Books", Quantity = 2.5m, UnitPrice = 4000, TaxCode = "A" }],
        PricesIncludeTax = false,
    };

    private FinovaClient Client => new(Api.Key, School.Runner.BaseUrl);

    [Fact]
    [Trait("Suite", "Tools")]
    public async Task The_package_installed_outside_the_checkout_takes_the_manuals_payment_to_a_verified_webhook()
    {
        using var outside = new Scratch();
        var configuration = typeof(DotnetTests).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>().Configuration;
        await outside.RunAsync(
            "dotnet", "pack", Repository.PathOf("sdk/dotnet"), "--no-build", "--disable-build-servers", "-c", configuration, "-o", "feed");
        await File.WriteAllTextAsync(outside.PathOf("Shop.csproj"), """
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework><ImplicitUsings>enable</ImplicitUsings>
                <UseAppHost>false</UseAppHost><RunAnalyzers>false</RunAnalyzers><InvariantGlobalization>true</InvariantGlobalization>
              </PropertyGroup>
              <ItemGroup><PackageReference Include="Finova.Payments" Version="*" /><Using Include="Finova.Payments" /></ItemGroup>
            </Project>
            """);
        var blocks = Scratch.Blocks("docs/sdks.md", "csharp");
        await File.WriteAllTextAsync(
            outside.PathOf("Program.cs"), $"if (args is [var rawBody, var signatureHeader]) {{ {blocks[1]} }} else {{ {blocks[0]} }}");
        // The feed holds nothing else, so this also shows that the package depends on nothing.
        await outside.RunAsync("dotnet", "build", "--disable-build-servers", "--source", "feed", "--packages", "packages", "-o", "out");
        string[] run =
        [
            $"FINOVA_URL={School.Runner.BaseUrl}", $"FINOVA_API_KEY={Api.Key}", $"FINOVA_WEBHOOK_SECRET={School.Secret}",
            "dotnet", "out/Shop.dll",
        ];

        Assert.Matches(@"^Pay 502500\.00 to \d{8}\n502500\.00 2500\.00$", await outside.RunAsync(run));
        var delivery = await Receiver.Request();
        Assert.Equal("INV-2026-00483 is paid", await outside.RunAsync([.. run, delivery.Text, delivery.Headers["X-Webhook-Signature"]]));
    }

    [Fact]
    public async Task Apps_entities_and_keys_are_made_read_and_changed()
    {
        await Client.Apps.CreateAsync(new() { AppId = "SHOP", Name = "Shop", CallbackUrl = Receiver.Url, Metadata = new() { ["a"] = 1 } });
        Assert.Empty((await Client.Apps.UpdateAsync("SHOP", new() { Name = "Duka", Clear = [nameof(AppChanges.Metadata)] })).App.Metadata);
        Assert.StartsWith("whsec_", (await Client.Apps.RotateWebhookSecretAsync("SHOP", new() { OverlapHours = 0 })).WebhookSecret);
        Assert.Equal("Duka", (await Client.Apps.GetAsync("SHOP")).Name);
        await First(Client.Apps.ListAsync());
        await Assert.ThrowsAsync<ArgumentException>(() => Client.Apps.GetAsync(".."));

        await Client.Entities.CreateAsync(
            "SHOP",
            new() { EntityId = "TILL", Name = "T", SettlementMethod = "mobile_money", Msisdn = "0712111222", MobileProvider = "MPESA" });
        Assert.Equal(1.25m, (await Client.Entities.UpdateAsync("SHOP", "TILL", new() { FeePercent = 1.25m })).FeePercent);
        Assert.Equal("+255712111222", (await Client.Entities.GetAsync("SHOP", "TILL")).Msisdn);
        Assert.Equal("TILL", (await First(Client.Entities.ListAsync("SHOP"))).EntityId);

        var made = await Client.ApiKeys.CreateAsync(new() { Name = "Narrow", Env = "test", Scopes = ["apps:read"] });
        Assert.False((await Client.ApiKeys.RevokeAsync(made.ApiKey.Id)).IsActive);
        Assert.Equal("test", (await First(Client.ApiKeys.ListAsync())).Env);
    }

    [Fact]
    public async Task A_Lipa_Number_is_issued_once_for_one_key_and_a_bad_one_names_its_field()
    {
        var once = Fees with { IdempotencyKey = "Ng’ombe 🎓" };
        var alias = (await Client.TillAliases.CreateAsync(once)).Alias;
        Assert.Equal(alias, (await Client.TillAliases.CreateAsync(once)).Alias);
        Assert.Equal(Fees.Memo, (await First(Client.TillAliases.ListAsync(new() { EntityId = "ST-MARYS", From = new(2020, 1, 1) }))).Memo);
        Assert.Empty(await Client.TillAliases.ListAsync(new() { EntityId = "ST-MARYS", To = new(2020, 1, 1) }).All());
        Assert.Equal("PNG", Encoding.ASCII.GetString(await Client.TillAliases.GetQrPngAsync(alias), 1, 3));
        Assert.Contains("<svg", Encoding.UTF8.GetString(await Client.TillAliases.GetQrSvgAsync(alias)));
        await Client.TillAliases.DeactivateAsync(alias);
        Assert.Equal("closed", (await Client.TillAliases.GetAsync(alias)).Status);

        var error = await Assert.ThrowsAsync<ApiException>(() => Client.TillAliases.CreateAsync(Fees with { MerchantAmount = -1 }));
        Assert.Equal((400, "invalid_request", "merchant_amount"), (error.Status, error.Code, Assert.Single(error.Fields).Key));
        Assert.StartsWith("req_", error.RequestId);
    }

    [Fact]
    public async Task A_file_is_previewed_and_imported_and_lists_are_exported()
    {
        var file = "name,memo,amount\nFees,INV-9,1000\nFees,INV-10,\n"u8.ToArray();
        var options = new NewImport { AppId = "SCHOOLFEES", EntityId = "ST-MARYS", SendSms = false };
        Assert.Equal(1000, (await Client.Imports.PreviewAsync(file, options)).Rows[0].MerchantAmount);
        var id = (await Client.Imports.CreateAsync(file, options)).Id;
        Assert.Equal(3, (await Client.Imports.GetAsync(id)).Errors[0].Row);
        Assert.Equal(id, Assert.Single(await Client.Imports.ListAsync(new() { EntityId = "ST-MARYS" }).All()).Id);
        Assert.Contains("INV-9", Encoding.UTF8.GetString(await Client.Imports.GetResultCsvAsync(id)));
        Assert.Equal("PK"u8.ToArray(), (await Client.Imports.GetResultXlsxAsync(id))[..2]);

        var payment = await Client.TestPayments.CreateAsync(new() { Alias = await School.Issue() });
        var batch = await Client.Settlements.CreateAsync(new() { EntityId = "ST-MARYS" });
        Assert.Contains(payment.Id, Encoding.UTF8.GetString(await Client.Payments.ExportAsync(new() { Alias = payment.Alias })));
        Assert.Contains(payment.Id, Encoding.UTF8.GetString(await Client.Settlements.ExportLinesAsync(batch.Id)));
        Assert.Equal("PK"u8.ToArray(), (await Client.TillAliases.ExportAsync(format: "xlsx"))[..2]);
    }

    [Fact]
    public async Task A_payment_is_followed_to_its_settlement_event()
    {
        await using var events = await Receiver.StartAsync();
        var endpoint =
            (await Client.WebhookEndpoints.CreateAsync(new() { AppId = "SCHOOLFEES", Url = events.Url, Events = ["*"] })).WebhookEndpoint;
        await Client.WebhookEndpoints.UpdateAsync(endpoint.Id, new() { Events = ["settlement.paid"] });
        var verifier = new WebhookVerifier((await Client.WebhookEndpoints.RotateWebhookSecretAsync(endpoint.Id)).WebhookSecret);
        Assert.Equal(["settlement.paid"], (await Client.WebhookEndpoints.GetAsync(endpoint.Id)).Events);
        Assert.Equal(endpoint.Id, (await First(Client.WebhookEndpoints.ListAsync(new() { AppId = "SCHOOLFEES" }))).Id);
        await Client.Entities.UpdateAsync("SCHOOLFEES", "ST-MARYS", new() { ReservePercent = 10 });

        var payment = await Client.TestPayments.CreateAsync(new() { Alias = await School.Issue(), Amount = 503500 });
        Assert.Equal(1000, (await Client.Payments.GetAsync(payment.Id)).Excess);
        Assert.Equal("overpaid", (await First(Client.Payments.ListAsync(new() { EntityId = "ST-MARYS" }))).Exception);
        await Client.Payments.AcceptExcessAsync(payment.Id);
        Assert.Equal(500995, (await Client.Balances.GetAsync("ST-MARYS")).Available);
        await First(Client.Webhooks.ListAsync(new() { Status = "delivered", Transid = payment.Transid }));
        Assert.Equal(200, (await Client.Webhooks.GetAsync(payment.WebhookId)).Attempts[0].StatusCode);
        Assert.Equal(payment.Id, (await Client.Webhooks.ResendAsync(payment.WebhookId)).PaymentId);
        Assert.Equal(0, (await Client.Webhooks.RecoverAsync(new() { AppId = "SCHOOLFEES", Since = DateTimeOffset.UtcNow })).Count);

        var refund = (await Client.Refunds.CreateAsync(new() { PaymentId = payment.Id, Amount = 995, Reason = "Paid too much" })).Id;
        await First(Client.Refunds.ListAsync(new() { EntityId = "ST-MARYS", Status = "paid" }));
        Assert.Equal(995, (await Client.Refunds.GetAsync(refund)).Amount);
        var settlement = (await Client.Settlements.CreateAsync(new() { EntityId = "ST-MARYS" })).Id;
        var delivery = await events.Request();
        var paid = verifier.Verify(delivery.Bytes, delivery.Headers[WebhookVerifier.SignatureHeader]);
        Assert.Equal(("settlement.paid", false, settlement), (paid.Event, paid.Livemode, paid.GetObject<Finova.Payments.Settlement>().Id));
        Assert.Equal("paid", (await Client.Settlements.GetAsync(settlement)).Status);
        Assert.Equal(settlement, (await First(Client.Settlements.ListAsync(new() { EntityId = "ST-MARYS" }))).Id);
        Assert.Contains(await Client.Settlements.ListLinesAsync(settlement).All(), line => line.Amount == 500000);
        Func<Task>[] tooLate =
        [
            () => Client.Settlements.CancelAsync(settlement), () => Client.Settlements.RetrySubmissionAsync(settlement),
            () => Client.Refunds.CancelAsync(refund), () => Client.Refunds.RetrySubmissionAsync(refund),
        ];
        await Assert.AllAsync(tooLate, async call => Assert.Equal("invalid_state", (await Assert.ThrowsAsync<ApiException>(call)).Code));

        Assert.Single((await Client.Reserves.GetBalanceAsync("ST-MARYS")).Holds);
        Assert.Equal(
            100, (await Client.Reserves.CreateChargebackAsync(new() { EntityId = "ST-MARYS", Amount = 100, Reason = "No" })).FromReserve);
        Assert.Equal(500000, (await Client.Ledger.ListAsync(new() { EntityId = "ST-MARYS" }).All())[^1].Amount);
        Assert.Contains(
            "500000.00", Encoding.UTF8.GetString(await Client.Ledger.ExportAsync(new() { EntityId = "ST-MARYS", Format = "csv" })));
        Assert.Equal(endpoint.Id, (await Client.WebhookEndpoints.DeleteAsync(endpoint.Id)).Id);
    }

    [Fact]
    public async Task A_bill_is_paid_by_cash_and_a_prompt_and_another_request_is_canceled()
    {
        var alias = await School.Issue();
        var cash = await Client.Payments.CreateManualAsync(
            new() { Alias = alias, Amount = 200000, Method = "cash", Reference = "RCT-42", Metadata = new() { ["desk"] = "2" } });
        Assert.Equal((true, null, "2"), (cash.IsManual, cash.PaymentRequestId, $"{cash.Metadata["desk"]}"));
        Assert.Equal(1000, (await Client.TillAliases.GetAsync(alias)).FeeWaived);

        var asked = await Client.PaymentRequests.CreateAsync(new() { Channel = "mobile_money", Alias = alias });
        Assert.Equal((301500m, "phone"), (asked.Amount, Assert.Single(asked.NextAction.Missing)));
        Assert.Equal("+255712000001", (await Client.PaymentRequests.UpdateAsync(asked.Id, new() { Phone = "0712000001" })).Phone);
        var paid = await First(Client.PaymentRequests.ListAsync(new() { Alias = alias, Status = "succeeded" }));
        Assert.Equal(asked.Id, (await Client.Payments.GetAsync(paid.PaymentId)).PaymentRequestId);

        var transfer = await Client.PaymentRequests.CreateAsync(new()
        {
            Channel = "bank_transfer",
            Email = "ada@example.com",
            AppId = "SCHOOLFEES",
            EntityId = "ST-MARYS",
            MerchantAmount = 20000,
            Currency = "TZS",
        });
        Assert.Equal("Simulated Bank", transfer.NextAction.BankName);
        await Client.PaymentRequests.CancelAsync(transfer.Id);
        Assert.Equal("canceled", (await Client.PaymentRequests.GetAsync(transfer.Id)).Status);
    }

    [Fact]
    public async Task An_invoice_is_drafted_sent_and_paid_and_its_fiscal_receipt_is_tried_again()
    {
        await Client.FiscalDevices.RegisterAsync("SCHOOLFEES", "ST-MARYS", new() { Tin = "999999999", CertKey = "10TZ100625" });
        Assert.Equal(1, (await Client.FiscalDevices.GetAsync("SCHOOLFEES", "ST-MARYS")).NextReceiptNumber);
        var id = (await Client.Invoices.CreateAsync(Books)).Id;
        Assert.Equal(new(2099, 1, 31), (await Client.Invoices.UpdateAsync(id, new() { DueOn = new(2099, 1, 31) })).DueOn);

        var sent = await Client.Invoices.SendAsync(id, new() { Channel = "sms" });
        Assert.Equal((11800m, 1800m, 2.5m, "+255712000001"), (sent.Total, sent.Taxes[0].Tax, sent.Items[0].Quantity, sent.Messages[0].To));
        Assert.Equal(id, (await First(Client.Invoices.ListAsync(new() { EntityId = "ST-MARYS", IsOverdue = false }))).Id);
        Assert.Empty(await Client.Invoices.ListAsync(new() { EntityId = "ST-MARYS", IsOverdue = true }).All());
        Assert.Equal(id, (await Client.PaymentRequests.CreateAsync(new() { Channel = "card", InvoiceId = id })).InvoiceId);
        Assert.Equal(id, (await Client.Payments.CreateManualAsync(new() { InvoiceId = id, Amount = 11800, Method = "cash" })).InvoiceId);

        await Eventually.Passes(async () => Assert.Equal("fiscal_pending", (await Client.Invoices.GetAsync(id)).Status));
        Assert.Equal(1, (await Client.FiscalReceipts.GetAsync(id)).Number);
        Assert.Equal("pending", (await Client.FiscalReceipts.RetryAsync(id)).Status);
        var mistake = await Client.Invoices.CreateAsync(Books);
        Assert.Equal("Wrong pupil", (await Client.Invoices.VoidAsync(mistake.Id, new() { Reason = "Wrong pupil" })).VoidReason);
    }

    [Fact]
    public async Task A_customer_is_kept_and_subscribed_and_the_subscription_is_canceled()
    {
        var id = (await Client.Customers.CreateAsync(new() { Name = "Ada", Phone = "0712000001", Email = "ada@example.com" })).Id;
        Assert.Null((await Client.Customers.UpdateAsync(id, new() { Name = "Ada Ng’ombe", Clear = ["email"] })).Email);
        Assert.Equal("Ada Ng’ombe", (await Client.Customers.GetAsync(id)).Name);
        Assert.Equal(id, (await First(Client.Customers.ListAsync(new() { Phone = "0712000001" }))).Id);

        var plan = await Client.Subscriptions.CreateAsync(
            new() { AppId = "SCHOOLFEES", EntityId = "ST-MARYS", CustomerId = id, Items = Books.Items, Interval = "term" });
        Assert.Equal("Ada Ng’ombe", (await First(Client.Subscriptions.ListAsync(new() { EntityId = "ST-MARYS" }))).Customer.Name);
        await Client.Subscriptions.CancelAsync(plan.Id);
        Assert.Equal("canceled", (await Client.Subscriptions.GetAsync(plan.Id)).Status);
    }

    [Fact]
    public async Task A_transfer_is_quoted_sent_from_the_balance_and_read_back_as_paid()
    {
        await School.Pay(await School.Issue());
        var sender = (await Client.Customers.CreateAsync(new() { Name = "Baraka", Phone = "0712000004", IdType = "passport" })).Id;
        var reviewed = await Client.Customers.UploadDocumentAsync(sender, [.. "%PDF-1.7"u8]);
        Assert.Equal(("passport", "pending", "identity"), (reviewed.IdType, reviewed.KycStatus, reviewed.Documents[0].Kind));
        Assert.Equal(0.6895m,
            (await Client.CurrencyPairs.ListAsync().All()).Single(pair => pair is { FromCurrency: "UGX", ToCurrency: "TZS" }).Rate);
        NewRecipient[] okello =
        [
            new()
            {
                Name = "Okello", Amount = 10000, Currency = "UGX",
                SettlementMethod = "mobile_money", Msisdn = "+256772000001", MobileProvider = "MTN",
            },
        ];

        var quote = await Client.Transfers.CalculateAsync(new() { Currency = "TZS", Recipients = okello });
        var sent = await Client.Transfers.CreateAsync(
            new() { AppId = "SCHOOLFEES", EntityId = "ST-MARYS", SenderId = sender, Funding = "balance", Recipients = okello });

        Assert.Equal((7107m, 1.4070725m, 7107m), (quote.ExpectedTotal, quote.Recipients[0].Rate, sent.Amount));
        Assert.Equal(sent.Id, (await First(Client.Transfers.ListAsync(new() { SenderId = sender, Status = "paid" }))).Id);
        Assert.Equal("paid", (await Client.Transfers.GetAsync(sent.Id)).Status);
        Assert.Equal("paid", (await Client.Recipients.GetAsync(sent.Id, sent.Recipients[0].Id)).Status);
        Assert.Equal(492893m, (await Client.Accounts.GetAsync("TZS")).Available);
        Assert.Equal(10000m, (await Client.Accounts.ListAsync().All()).Single(account => account.Currency == "UGX").PaidOut);
    }

    [Fact]
    public async Task The_status_is_read() => Assert.Equal("ok", (await Client.Status.GetAsync()).Storage.State);

    /// <summary>An account's lists may lag.</summary>
    private static Task<T> First<T>(IAsyncEnumerable<T> list) =>
        Eventually.Passes(async () => Assert.Single((await list.All()).Take(1)));
}
