using System.Text;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Products;
using Finova.Tests.Simulation;
using Finova.Tests.Support;

namespace Finova.Tests.Products;

public sealed class ImportTests : MerchantTest
{
    private const string Path = "/v1/imports/?app_id=SCHOOLFEES&entity_id=ST-MARYS",
    Header = "name,memo,merchant_amount,phone,external_id\n";

    [Fact]
    public async Task A_dry_run_creates_nothing_and_names_each_bad_row()
    {
        var preview = await Api.Post($"{Path}&dry_run=true", File($"{Header}A,1,\"500,000\",712000001,\nB,2,75000,2.55712E+11,\n"))
            .Is(200, "import");

        preview.Has(new { row_count = 2, total = "500000.00" }).At("rows.0").Has(new { row = 2, phone = "+255712000001" });
        Assert.Single(preview.Items("errors")).Has(new { row = 3, column = "phone" });
        await Api.List("/v1/till-aliases/", 0);
        await Api.List("/v1/imports/", 0);
        await Api.Post(Path, new ByteArrayContent(new byte[10_100_000])).Fails(413, "file_too_large");
    }

    [Fact]
    public async Task A_dry_run_warns_of_a_repeated_row_and_of_a_changed_amount_but_not_of_what_was_issued_before()
    {
        await Import($"{Header}Asha,T1,45000,,\nJuma,T1,1000,,\nJuma,T1,1000,,\n");
        var alias = (await Api.List("/v1/till-aliases/", 3)).Single(bill => bill["name"] == "Asha")["alias"];

        var preview = await Api.Post($"{Path}&dry_run=true",
            File($"{Header}Asha,T1,450000,,\nJuma,T1,1000,,\nJuma,T1,1000,,\nJuma,T1,1000,,\nNeema,T1,?,,\n")).Is(200, "import");

        Assert.Equal(["2 Asha", "5 Juma"], preview.Items("warnings").Select(one => $"{one["row"]} {one["name"]}"));
        Assert.Contains($"Lipa Number {alias}, for TZS 45,000", preview["warnings.0.reason"]);
        Assert.Contains("repeats row 3", preview["warnings.1.reason"]);
        Assert.Equal("Neema", preview["errors.0.name"]);
    }

    [Fact]
    public async Task A_corrected_file_issues_only_its_new_rows_and_texts_each_payer_once()
    {
        var phone = $"07130{Random.Shared.Next(10_000, 99_999)}";
        await Import($"{Header}A,1,500000,{phone},P-1\nB,2,?,,P-2\nC,3,1000,,P-3\nD,4,1000,,\nD,4,1000,,\n", "&send_sms=true&language=en")
            .Has(new { row_count = 5, issued_count = 4, error_count = 1 });
        var second = await Import(
            $"{Header}A,1,500000,{phone},P-1\nB,2,2000,,P-2\nC,3,9000,,P-3\nD,4,1000,,\nD,4,1000,,\n", "&send_sms=true")
            .Has(new { issued_count = 1, existing_count = 3, error_count = 1 });

        Assert.Contains("already belongs to Lipa Number", second["errors.0.reason"]);
        var alias = (await Api.List("/v1/till-aliases/", 5)).Single(bill => bill["external_id"] == "P-1")["alias"];
        await Eventually.Passes(async () => Assert.Equal(
            $"St Marys Primary: A, 1. Pay TZS 502,500 (service fee included) to Lipa Number {alias}.",
            Assert.Single((await Api.Get("/sandbox/messages/").Is(200)).Items(), message => message["to"].EndsWith(phone[1..]))["text"]));
    }

    [Fact]
    public async Task An_idempotency_key_covers_the_file_and_its_options()
    {
        var (keyed, rows) = (Api.Idempotent("term-1"), $"{Header}A,1,5000,,\n");
        var first = await keyed.Post(Path, File(rows)).Is(201, "import");

        await keyed.Post(Path, new MultipartFormDataContent { { File(rows), "file", "fees.csv" } }).Is(201, "import")
            .Has(new { id = first["id"] });
        await keyed.Post(Path, File(rows + "B,2,5000,,\n")).Fails(409, "idempotency_key_reused");
        await keyed.Post($"{Path}&dry_run=true", File(rows)).Fails(409, "idempotency_key_reused");
    }

    [Fact]
    public async Task A_misspelt_option_or_an_external_id_from_last_term_is_not_passed_over()
    {
        await Api.Post($"{Path}&dryrun=true", File($"{Header}A,T1,5000,,P-1\n")).Rejects("dryrun");
        await Import($"{Header}A,T1,5000,,P-1\n").Has(new { issued_count = 1 });
        await Import($"{Header}A,T2,5000,,P-1\n").Has(new { issued_count = 0, existing_count = 0, error_count = 1 });
    }

    [Fact]
    public async Task A_list_of_balances_never_changes_the_price_of_a_bill_that_is_part_paid()
    {
        const string Update = "&on_existing=update";
        await Import("name,memo,amount\nAgrees,T1,9000\nDiffers,T1,9000\nUnpaid,T1,9000", Update);
        var numbers = (await Api.List("/v1/till-aliases/", 3)).ToDictionary(bill => bill["name"], bill => bill["alias"]);
        foreach (var name in new[] { "Agrees", "Differs" }) await School.Pay(numbers[name], "4020");

        var done = await Import("name,memo,Balance\nAgrees,T1,5025\nDiffers,T1,4500\nUnpaid,T1,8000", $"{Update}&amount_column=Balance")
            .Has(new { updated_count = 1 });

        Assert.Contains("is what is left to pay", done["warnings.0.reason"]);
        Assert.Contains("TZS 5,025 left, which is not this balance", done["warnings.1.reason"]);
        await School.Bill(numbers["Agrees"]).Has(new { merchant_amount = "9000.00" });
        await School.Bill(numbers["Differs"]).Has(new { merchant_amount = "9000.00" });
        await School.Bill(numbers["Unpaid"]).Has(new { merchant_amount = "8000.00" });
    }

    [Fact]
    public async Task Rows_update_their_bills_by_id_then_admission_number_then_name_and_the_preview_agrees()
    {
        const string Head = "name,memo,amount,external_id,Adm no,Class\n", Update = "&on_existing=update&keep_columns=true";
        await Import($"{Head}A,T1,1000,P-1,,I\nB,T1,1000,,7,I\nC,T1,1000,,,I\nD,T1,1000,,,I\nE,T1,1000,,,I\nE,T1,2000,,,I\nF,T1,9000,,,I\n"
            + "G,T1,9000,,,I\nH,T1,1000,,,I", Update);
        var numbers = (await Api.List("/v1/till-aliases/", 9)).ToLookup(bill => bill["name"], bill => bill["alias"]);
        await Api.Post($"/v1/till-aliases/{numbers["D"].Single()}/deactivate/").Is(200);
        foreach (var name in new[] { "F", "G" }) await School.Pay(numbers[name].Single(), "4020");
        var second = $"{Head}Anna,T1,1500,P-1,,I\nBaraka,T1,1000,,7,II\nc ,t1,3000,,,I\nD,T1,1000,,,I\nE,T1,3000,,,I\nF,T1,2000,,,I\n"
            + "G,T1,5000,,,I\nH,T1,1000,,,I\nZ,T1,1000,,,I";
        var counts = new { issued_count = 1, updated_count = 4, existing_count = 1, error_count = 3 };

        var preview = await Api.Post($"{Path}{Update}&dry_run=true", File(second)).Is(200, "import").Has(counts);
        var done = await Import(second, Update).Has(counts);

        Assert.Equal(preview.Items("errors").Select(error => error["reason"]), done.Items("errors").Select(error => error["reason"]));
        Assert.All(done.Items("errors").Zip(["was closed", "could be Lipa Number", "is already paid"]), one =>
            Assert.Contains(one.Second, one.First["reason"]));
        Assert.Contains("the whole price. TZS 4,020 is paid, which leaves TZS 1,005", preview["warnings.0.reason"]);
        await School.Bill(numbers["A"].Single()).Has(new { name = "Anna", merchant_amount = "1500.00" });
        Assert.Equal("II", (await School.Bill(numbers["B"].Single()).Has(new { name = "Baraka" }))["metadata.Class"]);
        await School.Bill(numbers["C"].Single()).Has(new { name = "C", merchant_amount = "3000.00" });
        await School.Bill(numbers["G"].Single()).Has(new { merchant_amount = "5000.00" });
        await Import(second, Update).Has(new { issued_count = 0, updated_count = 0, existing_count = 6 });
    }

    [Theory, InlineData("merchant_amount", "101500.00"), InlineData("Balance", "302500.00")]
    public async Task What_is_left_of_a_part_paid_bill_is_its_new_price_unless_the_heading_says_balance(string heading, string due)
    {
        await Import($"{Header}Asha,T1,500000,,\n");
        var alias = (await Api.List("/v1/till-aliases/", 1))[0]["alias"];
        await School.Pay(alias, "200000");

        await Import($"name,memo,{heading}\nAsha,T1,300000\n", $"&on_existing=update&amount_column={heading}");

        await School.Bill(alias).Has(new { amount_due = due });
    }

    [Fact]
    public async Task A_shortened_memo_and_a_due_day_long_past_are_warnings()
    {
        await Import($"{Header}Asha,Term 1 2027,5000,,\nJuma,Term 1 2027,5000,,\n");

        var preview = await Api.Post($"{Path}&dry_run=true",
            File("name,memo,amount,due_on\nAsha,Term 1,5000,\nJuma,Term 2,5000,2020-01-31\n"))
            .Is(200, "import");

        Assert.Collection(preview.Items("warnings").Select(one => $"{one["name"]}: {one["reason"]}").Order(),
            first => Assert.StartsWith("Asha: Asha, Term 1 2027 already has Lipa Number", first),
            second => Assert.StartsWith("Juma: This due day is months ago", second));
    }

    [Fact]
    public async Task By_default_case_and_spacing_do_not_count_a_near_miss_is_a_warning_and_a_closed_bill_is_an_error()
    {
        await Import($"{Header}Asha Juma,Term 1,1000,,\nNeema Kileo,Term 1,1000,,\nDaudi,Term 1,1000,,");
        await Api.Post(
            $"/v1/till-aliases/{(await Api.List("/v1/till-aliases/", 3)).Single(bill => bill["name"] == "Daudi")["alias"]}/deactivate/")
                .Is(200);

        var again = await Import(
            $"{Header}ASHA  JUMA,term 1,1000,,\nNema Kileo,Term 1,1000,,\nDaudi,Term 1,1000,,\nAsha Juma,Term 2,1000,,")
            .Has(new { existing_count = 1, issued_count = 2, error_count = 1 });

        Assert.StartsWith("Neema Kileo, Term 1 already has", Assert.Single(again.Items("warnings"))["reason"]);
    }

    [Fact]
    public async Task An_admission_number_keeps_its_standing_number_from_term_to_term()
    {
        const string Head = "Jina,Namba ya usajili,Ada,Simu,Due date\n", Options = "&payer_accounts=true&memo=";
        await Import($"{Head}Asha,S/1,1000,0712000001,2027-01-31\nJuma,S/2,1000,,", Options + "T1");
        var second = await Import($"{Head}Asha Juma,s/1,2000,,2027-05-31", Options + "T2");

        var account = (await Api.List("/v1/payer-accounts/", 1))[0].Has(new { amount_due = "3015.00" });
        Assert.EndsWith($",{account["alias"]}\r\n", (await Api.Get($"/v1/imports/{second["id"]}/result.csv")).Text);
        await School.Notify(Merchant.Notification(account["alias"], new { amount = "1005" }));
        (await Api.List("/v1/till-aliases/?status=paid", 1))[0].Has(new { memo = "T1", due_on = "2027-01-31" });
    }

    [Theory, InlineData(1, OnExisting.Keep), InlineData(2, OnExisting.Update), InlineData(3, OnExisting.Keep)]
    public void Two_uploads_of_one_file_issue_each_row_once_while_instances_die(int seed, OnExisting mode)
    {
        var world = new World(seed);
        var school = new Tenant(world, "school", new Payee(new("SCHOOL"), 0, 0, "manual", 0));
        var file = Encoding.UTF8.GetBytes(Header
            + string.Concat(Enumerable.Range(0, 450).Select(n => $"A,{n},5000,,{(n % 2 == 0 ? n : null)}\n")));
        var options = new ImportOptions { AppId = Tenant.App, EntityId = school.Payees[0].Id, OnExisting = mode };
        world.Host.StartSweeping();
        for (var uploads = 0; uploads < 2; uploads++)
            Assert.Null(world.Run(on => on.Get<ImportActions>().StartAsync(school.Owner(world, Mode.Live), options, file)).Refusal);

        world.Faults = Faults.None with { Death = 0.003, LostReply = 0.002, Messages = 0.4 };
        world.Time.Run(120);
        world.Faults = Faults.None;
        world.Time.Run(400);

        var imports = world.Rows<Import>(Table.Books, "imp:");
        Assert.True(world.Deaths > 0);
        Assert.All(imports, import => Assert.Equal((ImportStatus.Completed, 450), (import.Status, import.Issued + import.Existing)));
        Assert.Equal((450, 450), (imports.Sum(import => import.Issued), world.Rows<Bill>(Table.Books, "bill:").Count));
    }

    [Theory, InlineData(OnExisting.Keep), InlineData(OnExisting.Update)]
    public void A_dry_run_makes_a_few_reads_however_many_rows_and_amounts_it_has(OnExisting mode)
    {
        var world = new World(seed: 1);
        var school = new Tenant(world, "school", new Payee(new("SCHOOL"), 0, 0, "manual", 0));
        var options = new ImportOptions { AppId = Tenant.App, EntityId = school.Payees[0].Id, OnExisting = mode };

        Assert.All([ReadsFor(500), ReadsFor(5000)], reads => Assert.InRange(reads, 1, 30));

        int ReadsFor(int rows)
        {
            var file = Encoding.UTF8.GetBytes(Header + string.Concat(Enumerable.Range(0, rows).Select(n => $"A,{n},{5000 + n},,\n")));
            var (before, realm) = (world.Store.Reads, new Realm(school.Account, Mode.Live));
            Assert.Null(world.Run(on => on.Get<ImportActions>().PreviewAsync(realm, options, file), instance: 0).Refusal);
            return world.Store.Reads - before;
        }
    }

    private static ByteArrayContent File(string text) => new(Encoding.UTF8.GetBytes(text));

    private async Task<JsonData> Import(string text, string options = "")
    {
        var started = await Api.Post(Path + options, File(text)).Is(201, "import");
        return await Eventually.Passes(() => Api.Get($"/v1/imports/{started["id"]}/").Is(200, "import").Has(new { status = "completed" }));
    }
}
