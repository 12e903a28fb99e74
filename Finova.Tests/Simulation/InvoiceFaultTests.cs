using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Products;
using Finova.Tests.Adapters;
using Finova.Tests.Products;
using Mode = Finova.Core.Foundation.Mode;

namespace Finova.Tests.Simulation;

/// <summary>Invoices from draft to fiscal receipt, across a midnight, while instances die and TRA and the SMS provider hang.</summary>
public class InvoiceFaultTests
{
    private const int Count = 8;
    private static readonly MerchantId School = new("SCHOOL");

    [Fact]
    public void Each_invoice_gets_one_number_one_fiscal_receipt_one_paid_event_and_its_messages()
    {
        var device = new TraSeller(1, firstCounter: 41) { Certificate = Certificate() }.Body;
        Seeds.Run(5, seed =>
        {
            var world = new World(seed) { Seller = new TraSeller(1, firstCounter: 41) };
            Play(world, NewSchool(world, device));
            Check(world);
            return world;
        });
    }

    [Fact]
    public void The_owners_are_warned_30_days_a_week_and_a_day_before_the_certificate_expires()
    {
        var world = new World(seed: 1) { Seller = new TraSeller(1, firstCounter: 41) };
        var school = NewSchool(world, new TraSeller(1, firstCounter: 41) { Certificate = Certificate(days: 35) }.Body);
        world.Host.StartSweeping();
        List<int> warnedOnDays = [];

        for (var day = 1; day <= 36; day++)
        {
            // Just after midnight, so that the morning's warning is still waiting.
            world.Lead = EastAfrica.StartOf(EastAfrica.DayOf(world.Time.Now).AddDays(day)) - world.Time.Now;
            world.Time.Run(20);
            var jobs = world.Rows<ScheduledJob>(BookId.Of(new(school.Account, Mode.Live), School).Partition, ScheduledJob.Prefix);
            if (jobs.Any(job => job.Job is TellOwners { Text: var text } && text.Contains("15 February 2027"))) warnedOnDays.Add(day);
        }

        Assert.Equal([5, 28, 34], warnedOnDays);
    }

    private static Tenant NewSchool(World world, object device)
    {
        var school = new Tenant(world, "school", new Payee(School, 0, 0, "manual", 0));
        Assert.Null(world.Run(on => on.Get<FiscalDeviceActions>()
            .RegisterAsync(school.Owner(world, Mode.Live), Tenant.App, School, Tenant.Read<NewFiscalDevice>(device))).Refusal);
        Assert.Null(world.Run(on => on.Get<EndpointActions>().CreateAsync(school.Owner(world, Mode.Live), Tenant.Read<NewWebhookEndpoint>(
            new { AppId = Tenant.App, Url = "https://school.example/events", Events = (string[])["invoice.paid"] }))).Refusal);
        return school;
    }

    private static void Play(World world, Tenant school)
    {
        var clients = new Clients(world);
        var draft = Tenant.Read<NewInvoice>(new
        {
            AppId = Tenant.App,
            EntityId = School,
            Customer = new { Name = "A Parent", Phone = "0712000001" },
            Items = new[] { InvoiceSteps.Item(1000, "A") },
        });
        world.Faults = Faults.Draw(world.Chance) with { Death = 0.01 };
        world.RestartAll();
        world.Host.StartSweeping();
        for (var index = 0; index < Count; index++)
        {
            clients.Post(school, Mode.Live, (on, caller, _) => on.Get<InvoiceActions>().CreateAsync(caller, draft), Send);
            world.Time.Run(world.Chance.Pick(0, 1, 30));
            if (index == Count / 2) world.Lead += TimeSpan.FromDays(1);
        }
        world.Time.Run(200);
        world.Faults = Faults.None;
        world.Time.Run(600);
        Assert.Equal(0, clients.Waiting);

        void Send(JsonElement made) => clients.Post(school, Mode.Live, (on, caller, _) =>
            on.Get<InvoiceActions>().SendAsync(caller, ObjectId.Restore(Field(made, "id")), MessageChannel.Sms), Pay);

        // The customer pays twice, and TIPs reports the first payment twice.
        void Pay(JsonElement sent)
        {
            var number = Field(sent, "alias");
            foreach (var transid in "A A B".Split())
                clients.UntilAnswered(new Sent(Mode.Live, number + transid, number, 1180, true).ReachAsync);
        }

        static string Field(JsonElement reply, string name) => reply.GetProperty("invoice").GetProperty(name).GetString();
    }

    private static void Check(World world)
    {
        var invoices = world.Rows<Invoice>(Table.Books, "inv:");
        Assert.Equal(Enumerable.Range(1, Count).Select(number => $"{number:D6}"), invoices.Select(one => one.Bill.Number).Order());
        Assert.All(invoices, invoice => Assert.Equal(InvoiceStatus.FiscalIssued, invoice.Status));
        Assert.Equal(2 * Count * 118_000, world.Books().Sum(book => -world.Balance(book, LedgerAccount.Received)));
        Assert.Equal(Count * 118_000, world.Books().Sum(book => world.Balance(book, LedgerAccount.Excess)));
        Assert.Equal(
            invoices.Select(invoice => invoice.Receipt.Code).Order(),
            world.Seller.Receipts.Select(receipt => receipt.Element("RCTVNUM").Value));
        Assert.Single(world.Seller.Recorded, document => document.Name == "ZREPORT");
        Assert.Equal(
            invoices.Select(invoice => invoice.Id.ToString()).Order(),
            world.Rows<Webhook>(Table.Books, "webhook:").Where(webhook => webhook.EndpointId is not null)
                .Select(webhook => JsonElement.Parse(webhook.Body).GetProperty("object").GetProperty("id").GetString()).Order());
        foreach (var messages in invoices.Select(invoice => invoice.Messages))
        {
            Assert.Equal([MessageKind.Invoice, MessageKind.Receipt], messages.Select(one => one.Message.Kind));
            Assert.All(messages, one => Assert.True(
                one.Status == MessageStatus.Sent ? world.Messages.Contains(one.Message.Text) : one.Status == MessageStatus.Failed,
                $"A message is {one.Status}."));
        }
    }

    /// <summary>Valid in the simulation's days, whatever the date is.</summary>
    private static X509Certificate2 Certificate(int days = 365)
    {
        using var key = RSA.Create(2048);
        var start = new Timeline().Now;
        return new CertificateRequest("CN=Seller", key, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1)
            .CreateSelfSigned(start.AddDays(-1), start.AddDays(days));
    }
}
