using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Products;
using static Finova.Tests.Simulation.Tenant;

namespace Finova.Tests.Simulation;

/// <summary>Payment requests and cash, on the bills that the rest of the workload issues and pays.</summary>
public sealed class RequestWorkload(World world, Workload workload)
{
    private Chance Chance => world.Chance;

    public void Ask()
    {
        var (bill, channel) = (Chance.Pick(workload.Bills), Chance.Pick("mobile_money", "mobile_money", "card"));
        if (bill.Mode != Mode.Live) return;
        // A request that is canceled or expires makes its money late, as closing the bill would.
        workload.MaybeClosed.Add(bill);
        var expiresAt = world.Time.Now + world.Lead + TimeSpan.FromSeconds(Chance.Pick(50, 90));
        for (var copies = Chance.Pick(1, 1, 2); copies > 0; copies--)
        {
            workload.Clients.Post(bill.Tenant, bill.Mode, async (on, caller, key) => (await on.Get<RequestActions>().CreateAsync(caller,
                Read<NewPaymentRequest>(new
                {
                    Alias = bill.Number,
                    Channel = channel,
                    Phone = "255712000001",
                    Email = "payer@example.com",
                    ExpiresAt = expiresAt,
                    Metadata = new { key },
                }))).Map(PaymentRequestView.Of));
        }
    }

    public void Cancel() => workload.WithSome<PaymentRequest>("preq:", (tenant, mode, request) => workload.Clients.Post(tenant, mode,
        async (on, caller, _) => (await on.Get<RequestActions>().CancelAsync(caller, request.Id)).Map(canceled => canceled.Status)));

    public void TakeCash()
    {
        var (bill, cents) = (Chance.Pick(workload.Bills), Chance.Pick(50_000_000, 1 + Chance.Below(20_000_000)));
        workload.Clients.Post(bill.Tenant, bill.Mode, (on, caller, key) => on.Get<ManualPaymentActions>().RecordAsync(
            caller, Read<NewManualPayment>(new { Alias = bill.Number, Amount = cents / 100m, Method = "cash", Reference = key }), "req"));
    }

    /// <summary>Each bill got exactly the money that its customers were charged, and no request is left open.</summary>
    public void Check(ILookup<string, Payment> charged)
    {
        Assert.Empty(world.Chargers.Repeated);
        Assert.DoesNotContain(world.Rows<PaymentRequest>(Table.Books, "preq:"), request => request.IsOpen);
        var paid = world.Chargers.Charges.Values.Where(charge => charge.Shillings > 0).ToLookup(charge => charge.Request.Number.Value);
        foreach (var bill in workload.Bills)
        {
            Assert.Equal(
                paid[bill.Number].Select(charge => charge.Shillings * 100).Order(),
                charged[bill.Number].Select(payment => payment.Amount.Minor).Order());
        }
    }
}
