using Finova.Core.Foundation;
using Finova.Core.Merchants;
using Finova.Core.Products;
using Finova.Tests.Simulation;
using Mode = Finova.Core.Foundation.Mode;

namespace Finova.Tests.Products;

/// <summary>Subscriptions and reminders, over months of virtual time that begin on 11 January 2027.</summary>
public sealed class CalendarTests
{
    private static readonly MerchantId School = new("SCHOOL");
    private readonly World _world = new(seed: 1);
    private readonly Tenant _tenant;

    public CalendarTests()
    {
        _tenant = new Tenant(_world, "school", new Payee(School, 0, 0, "manual", 0));
        _world.Host.StartSweeping();
    }

    private List<Invoice> Invoices => [.. _world.Rows<Invoice>(Table.Books, "inv:").OrderBy(invoice => invoice.Bill.Number)];

    private SubscriptionView Subscription => SubscriptionView.Of(_world.Rows<Subscription>(Table.Books, "sub:").Single());

    [Fact]
    public void A_monthly_subscription_from_31_January_bills_on_the_last_day_of_shorter_months()
    {
        Subscribe(new DateOnly(2027, 1, 31), "month");
        foreach (var (index, day) in new DateOnly[] { new(2027, 1, 31), new(2027, 2, 28), new(2027, 3, 31), new(2027, 4, 30) }.Index())
        {
            MoveTo(day.AddDays(-1), hour: 23);
            Assert.Equal((index, day), (Invoices.Count, Subscription.NextInvoiceOn.Value));
            MoveTo(day, hour: 0);
            Assert.Equal(index + 1, Invoices.Count);
        }
    }

    [Fact]
    public void It_is_past_due_while_an_invoice_is_overdue_and_two_notifications_extend_it_once()
    {
        Subscribe(null, "term");
        MoveTo(new(2027, 1, 18), hour: 23);
        Assert.Equal(SubscriptionStatus.Active, Subscription.Status);
        MoveTo(new(2027, 1, 19), hour: 0);
        Assert.Equal(SubscriptionStatus.PastDue, Subscription.Status);

        var clients = new Clients(_world);
        foreach (var transid in "A A B".Split()) clients.Notify(new Sent(Mode.Live, transid, Invoices[0].Bill.Alias.Value, 1000, true));
        _world.Time.Run(30);
        Assert.Equal((SubscriptionStatus.Active, new DateOnly(2027, 5, 10)), (Subscription.Status, Subscription.PaidThrough));
    }

    [Fact]
    public void Reminders_go_in_the_morning_and_missed_ones_are_not_heaped_up()
    {
        Subscribe(null, "year");
        foreach (var (day, hour, reminders) in new[] { (19, 7, 0), (19, 8, 1), (24, 8, 1), (40, 9, 2), (60, 9, 2) })
        {
            MoveTo(new DateOnly(2027, 1, 1).AddDays(day - 1), hour);
            Assert.Equal(reminders, Invoices.Single().Messages.Count(one => one.Message.Kind == MessageKind.Reminder));
        }
    }

    [Fact]
    public void A_periods_invoice_is_issued_at_midnight_and_its_message_waits_until_seven()
    {
        Subscribe(new DateOnly(2027, 1, 31), "month");

        MoveTo(new(2027, 1, 31), hour: 6);
        Assert.Equal(0, Invoices.Single().Messages.Single().Attempts);

        MoveTo(new(2027, 1, 31), hour: 7);
        Assert.Equal(1, Invoices.Single().Messages.Single().Attempts);
        Assert.Contains("(31/01/2027 - 27/02/2027)", Invoices.Single().Messages.Single().Message.Text);
    }

    [Fact]
    public void More_time_moves_the_reminders_and_ends_being_past_due()
    {
        Subscribe(null, "year");
        MoveTo(new(2027, 1, 19), hour: 0);

        _ = _world.Run(on => on.Get<InvoiceActions>()
            .DeferAsync(_tenant.Owner(_world, Mode.Live), Invoices[0].Id, new InvoiceDeferral { DueOn = new(2027, 2, 10) })).Value;

        Assert.Equal(SubscriptionStatus.Active, Subscription.Status);
        foreach (var (day, reminders) in new[] { (10, 0), (11, 1) })
        {
            MoveTo(new(2027, 2, day), hour: 9);
            Assert.Equal(reminders, Invoices.Single().Messages.Count(one => one.Message.Kind == MessageKind.Reminder));
        }
    }

    [Theory, InlineData(false), InlineData(true)]
    public void Paying_a_later_period_first_does_not_count_for_the_earlier_one(bool wasStoredByFirstRelease)
    {
        var subscription = Subscribe(null, "week");
        MoveTo(new(2027, 1, 18), hour: 9);
        if (wasStoredByFirstRelease) ForgetPeriods(subscription);

        Pay(Invoices[1]);
        Assert.Null(Subscription.PaidThrough);

        Pay(Invoices[0]);
        Assert.Equal(new DateOnly(2027, 1, 24), Subscription.PaidThrough);
    }

    [Fact]
    public void Missed_periods_are_made_up_once_each_under_faults_and_a_cancel_ends_them()
    {
        var id = Subscribe(null, "week").Id;
        _world.Faults = new(
            Death: 0.01, Refusal: 0.05, LostReply: 0.1, EmptyPage: 0.3, Messages: 0.4, Vault: 0, Outsiders: 0, SkewSeconds: 0);
        MoveTo(new(2027, 2, 9), hour: 12);
        _world.Time.Run(600);
        _world.Faults = Faults.None;
        _world.Time.Run(200);
        Assert.Null(_world.Run(on => on.Get<SubscriptionActions>().CancelAsync(_tenant.Owner(_world, Mode.Live), id)).Refusal);
        MoveTo(new(2027, 4, 1), hour: 12);

        Assert.Equal(["000001", "000002", "000003", "000004", "000005"], Invoices.Select(invoice => invoice.Bill.Number));
        Assert.Empty(_world.Log.Bugs);
    }

    [Fact]
    public void A_tax_rate_applies_from_its_start_date()
    {
        var rates = TaxRates.Parse("A=16@2027-07-01, A=18").Value;
        Assert.Equal(
            (18, 16, 0),
            (rates.On(new(2027, 6, 30), new("A")).Value, rates.On(new(2027, 7, 1), new("A")).Value,
                rates.On(new(2027, 7, 1), new("C")).Value));
    }

    private Subscription Subscribe(DateOnly? startsOn, string interval) =>
        _world.Run(on => on.Get<SubscriptionActions>().CreateAsync(_tenant.Owner(_world, Mode.Live), Tenant.Read<NewSubscription>(new
        {
            AppId = Tenant.App,
            EntityId = School,
            Customer = new { Name = "A Parent", Phone = "0712000001" },
            Items = new[] { InvoiceSteps.Item(1000) },
            Interval = interval,
            StartsOn = startsOn,
        }))).Value;

    private void ForgetPeriods(Subscription subscription) => _world.Run(async on =>
    {
        await on.Get<Writer>().ChangeAsync(Invoices[0].Book.Partition, transaction =>
        {
            transaction.Put(subscription.Id.RowKey, _world.Rows<Subscription>(Table.Books, "sub:").Single() with { Standing = null });
            foreach (var invoice in Invoices) transaction.Put(invoice.Id.RowKey, invoice with { Period = null });
        });
        return true;
    });

    private void Pay(Invoice invoice)
    {
        _world.Run(new Sent(Mode.Live, invoice.Bill.Number, invoice.Bill.Alias.Value, 1000, IsSuccess: true).ReachAsync);
        _world.Time.Run(30);
    }

    private void MoveTo(DateOnly day, int hour)
    {
        _world.Lead = EastAfrica.StartOf(day).AddHours(hour) - _world.Time.Now;
        _world.Time.Run(45);
    }
}
