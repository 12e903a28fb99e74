using System.ComponentModel.DataAnnotations;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Products;

namespace Finova.Tests.Simulation;

/// <summary>Standing numbers, and the building of the index of open bills, while processes die and storage fails.</summary>
public sealed class PayerFaultTests
{
    [Fact]
    public void Money_to_a_standing_number_is_applied_once_however_many_bills_it_covers()
    {
        for (var seed = 1; seed <= 12; seed++)
        {
            var school = new MemorySchool(feePerMille: 5, seed: seed);
            var (world, clients) = (school.World, new Clients(school.World));
            var customer = school.Tenant.NewSender(world, Mode.Live);
            var payer = school.Do((on, owner) => on.Get<PayerActions>()
                .OpenAsync(owner, new NewPayerAccount { AppId = Tenant.App, EntityId = MemorySchool.Entity, CustomerId = customer })).Payer;
            for (var bill = 0; bill < 25; bill++) Issue();

            world.Faults = Faults.Draw(world.Chance);
            for (var step = 0; step < 8; step++)
            {
                clients.Notify(new Sent(Mode.Live, $"T{step}", payer.Number.Value, world.Chance.Pick(700, 5_000, 30_000), IsSuccess: true));
                Issue();
                world.Time.Run(world.Chance.Pick(0, 0.3, 2));
                if (world.Chance.Of(0.3)) world.RestartAll();
            }

            world.Faults = Faults.None;
            world.Time.Run(900);

            var (payments, bills) = (school.Rows<Payment>("pay:"), school.Rows<Bill>("bill:"));
            var (arrived, applied) = (payments.FindAll(one => one.IsStanding), payments.FindAll(one => !one.IsStanding));
            var (paid, credit) = (bills.Sum(bill => bill.AmountPaid.Minor), arrived.Sum(one => one.Excess.Minor));
            Assert.True(world.Log.Bugs.Count == 0, $"Seed {seed}: {world.Log.Bugs.FirstOrDefault()}");
            Assert.Empty(clients.Acknowledged.Select(sent => sent.Transid).Except(arrived.Select(one => one.Remittance.Transid)));
            Assert.Equal(arrived.Sum(one => one.Amount.Minor), paid + credit);
            Assert.Equal((paid, credit), (applied.Sum(one => one.Amount.Minor), world.Balance(school.Book, LedgerAccount.Excess)));
            Assert.True(credit == 0 || bills.TrueForAll(bill => bill.AmountDue.IsZero), $"Seed {seed} left credit beside an open bill.");
            Assert.Equal(applied.Select(one => one.WebhookId).Order(), school.Rows<Webhook>("webhook:").Select(webhook =>
                webhook.Id).Order());
            BookChecks.Check(world, school.Book);

            void Issue() => clients.Post(school.Tenant, Mode.Live, (on, caller, key) =>
                on.Get<BillActions>().IssueAsync(caller, Tenant.Read<NewTillAlias>(
                new
                {
                    AppId = Tenant.App,
                    EntityId = MemorySchool.Entity,
                    Name = "Fees",
                    Memo = key,
                    MerchantAmount = 1000,
                    Currency = "TZS",
                    CustomerId = customer,
                })));
        }
    }

    [Theory, InlineData(1), InlineData(2), InlineData(3)]
    public void An_old_book_is_reported_rightly_before_and_after_its_index_is_built_under_payments(int seed)
    {
        var school = new MemorySchool(seed: seed);
        var (world, clients) = (school.World, new Clients(school.World));
        var numbers = Enumerable.Range(0, 80).Select(_ => school.Tenant.Issue(world, MemorySchool.Entity, 1000)).ToList();
        foreach (var row in world.Store.Rows(school.Book).ToList())
        {
            var old = row.Key.Split(':')[0] switch
            {
                "open" => new Write(WriteKind.Delete, row.Key),
                "bill" => new Write(WriteKind.Upsert, row.Key, Stored.Json(row.As<Bill>() with { IsIndexed = false })),
                _ => row.Key == Head.RowKey
                    ? new Write(WriteKind.Upsert, row.Key, Stored.Json(row.As<Head>() with { HasOpenBills = false })) : null,
            };
            if (old is not null) world.Commit(school.Book, [old]);
        }

        Assert.Equal("80000.00", Report());
        world.Faults = Faults.Draw(world.Chance);
        foreach (var number in numbers.Where((_, index) => index % 4 == 0))
        {
            clients.Notify(new Sent(Mode.Live, number, number, world.Chance.Pick(400, 1000), IsSuccess: true));
            world.Time.Run(0.05);
        }

        world.RestartAll();
        world.Faults = Faults.None;
        world.Time.Run(900);

        Assert.True(Assert.Single(school.Rows<Head>(Head.RowKey), head => head.Version > 0).HasOpenBills);
        Assert.Equal($"{80_000 - school.Rows<Payment>("pay:").Sum(payment => payment.Amount.Major):F2}", Report());
        BookChecks.Check(world, school.Book);

        string Report() => world.Run(on => on.Get<Receivables>().GetAsync(school.Realm, new() { EntityId = MemorySchool.Entity }))
            .Value.Receivables.AmountDue;
    }
}
