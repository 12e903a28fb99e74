using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Products;
using Finova.Tests.Products;

namespace Finova.Tests.Simulation;

/// <summary>Invariant 8: with nothing wrong, no request fails and no message is sent twice, on any number of instances.</summary>
public class ManyInstancesTests
{
    private static readonly MerchantId School = new("SCHOOL");

    [Fact]
    public void An_instance_that_has_missed_many_commits_still_issues_a_bill()
    {
        var world = new World(seed: 1);
        var school = NewSchool(world);

        foreach (var instance in (int[])[0, .. Enumerable.Repeat(1, 33), 0])
            Assert.Null(world.Run(on => on.Get<BillActions>().IssueAsync(school.Owner(world, Mode.Live), NewBill()), instance).Refusal);

        Assert.Equal(35, world.Rows<Bill>(Table.Books, "bill:").Count);
    }

    [Fact]
    public void The_whole_workload_runs_without_a_failure_or_a_repeat() =>
        Seeds.Run(20, seed => Checked(Scenario.Run(seed, Faults.OnlySlow, instances: 5)));

    [Fact]
    public void A_rush_on_one_school_fails_no_call_and_books_each_payment() => Seeds.Run(3, seed =>
    {
        var world = new World(seed, instances: 8) { Faults = Faults.OnlySlow };
        var (school, clients) = (NewSchool(world), new Clients(world));
        world.Host.StartSweeping();

        for (var parent = 0; parent < 300; parent++)
        {
            clients.Post(school, Mode.Live, (on, caller, _) => on.Get<BillActions>().IssueAsync(caller, NewBill()), reply =>
            {
                var number = reply.GetProperty("till_alias").GetProperty("alias").GetString();
                clients.Notify(new Sent(Mode.Live, number, number, 1000, IsSuccess: true));
            });
            world.Time.Run(0.02);
        }
        world.Time.Run(300);

        Assert.Equal(30_000_000, world.Books().Sum(book => world.Balance(book, LedgerAccount.Available)));
        Assert.Equal(300, world.Receivers.Seen.Count);
        return Checked(world);
    });

    [Fact]
    public void Ninety_five_overdue_invoices_get_ninety_five_reminders() => Seeds.Run(3, seed =>
    {
        var world = new World(seed, instances: 4);
        var school = NewSchool(world);
        var draft = Tenant.Read<NewInvoice>(new
        {
            AppId = Tenant.App,
            EntityId = School,
            Customer = new { Name = "A Parent", Phone = "0712000001" },
            Items = new[] { InvoiceSteps.Item(1000, "E") },
            DueOn = EastAfrica.DayOf(world.Time.Now),
        });
        for (var invoice = 0; invoice < 95; invoice++)
        {
            var id = world.Run(on => on.Get<InvoiceActions>().CreateAsync(school.Owner(world, Mode.Live), draft)).Value.Invoice.Id;
            Assert.Null(world.Run(on => on.Get<InvoiceActions>().SendAsync(school.Owner(world, Mode.Live), id, MessageChannel.Sms))
                .Refusal);
        }
        world.Time.Run(60);
        world.Messages.Clear();

        world.Faults = Faults.OnlySlow;
        world.Lead = TimeSpan.FromDays(1);
        world.Host.StartSweeping();
        world.Time.Run(300);

        Assert.Equal(95, world.Messages.Count);
        return Checked(world);
    });

    private static Tenant NewSchool(World world) => new(world, "school", new Payee(School, 0, 0, "manual", 0));

    private static NewTillAlias NewBill() => Tenant.Read<NewTillAlias>(
        new { AppId = Tenant.App, EntityId = School, Name = "Fees", Memo = "Term 1", MerchantAmount = 1000, Currency = "TZS" });

    private static World Checked(World world)
    {
        Assert.Empty(world.Log.Failures);
        Assert.Distinct(world.Messages);
        // A merchant's resend begins a new round, and so asks for one more delivery.
        var deliveries = world.Receivers.Seen.CountBy(delivery => delivery.Json.GetProperty("webhook_id").GetInt64()).ToDictionary();
        Assert.All(world.Rows<Webhook>(Table.Books, "webhook:"), webhook =>
            Assert.InRange(deliveries.GetValueOrDefault(webhook.Id), 0, webhook.Round));
        // The workload does send stray money and pushes that can only be guessed at.
        Assert.DoesNotContain(world.Rows<ExceptionCase>(Table.Books, "case:"), found =>
            found.Held is null && found.Reason != CaseReason.PushMatchedByGuess);
        return world;
    }
}
