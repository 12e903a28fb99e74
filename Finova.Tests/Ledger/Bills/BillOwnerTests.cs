using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Tests.Simulation;
using Microsoft.Extensions.DependencyInjection;

namespace Finova.Tests.Ledger;

/// <summary>A kind of bill that Core has never heard of needs one class and its registration.</summary>
public class BillOwnerTests
{
    [Fact]
    public void A_new_kind_of_owner_follows_its_payments_and_forbids_closing()
    {
        var school = new MemorySchool();
        school.World.MoreServices = services => services.AddSingleton<IBillOwner, Trips>();
        school.World.RestartAll();
        var number = school.Tenant.Issue(school.World, MemorySchool.Entity, 5000);
        var bill = Assert.Single(school.Rows<Bill>("bill:"));
        school.Do((on, _) => on.Get<Writer>().WriteAsync<Bill>(school.Book, async transaction =>
            await transaction.ChangeBillAsync(bill.Id, issued => issued with { OwnedBy = bill.Id with { Kind = "trip" } })));

        school.Pay(number, 2000);

        Assert.Equal(["3000.00"], school.Rows<string>("trip:"));
        var closing = school.Try((on, owner) => on.Get<BillChangeActions>().DeactivateAsync(owner, bill.Number));
        Assert.Equal("Cancel the trip instead.", closing.Refusal?.Message);
    }

    private sealed class Trips : IBillOwner
    {
        public string IdKind => "trip";

        public Refusal WhyNotClosed => Refusal.InvalidState("Cancel the trip instead.");

        public Task FollowPaymentAsync(Transaction transaction, Bill bill, Payment payment)
        {
            transaction.Put(payment.OwnerId.RowKey, bill.AmountDue.Text);
            return Task.CompletedTask;
        }
    }
}
