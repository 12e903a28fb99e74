using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Tests.Simulation;

public class MoneyPropertyTests
{
    [Fact]
    public void After_every_step_money_in_equals_the_sum_of_where_it_went()
    {
        for (var seed = 1; seed <= 8; seed++)
        {
            var world = new World(seed, instances: 1);
            var workload = new Workload(world);
            // Storage is sound here, and only receivers and the settlement machine fail.
            world.Faults = Faults.None with { Outsiders = 0.5 };
            world.Host.StartSweeping();
            for (var step = 0; step < 60; step++)
            {
                workload.Step();
                world.Time.Run(5);
                foreach (var book in world.Books()) BookChecks.Check(world, book);
                var moneyIn = workload.Clients.Acknowledged.Where(sent => sent is { IsSuccess: true, Phone: Sent.UsualPhone })
                    .Distinct().Sum(sent => sent.Shillings * 100)
                    + world.Rows<Payment>(Table.Books, "pay:")
                        .Where(payment => !payment.IsManual && payment.Remittance.Phone?.Digits != Sent.UsualPhone)
                        .Sum(payment => payment.Amount.Minor);
                LedgerAccount[] places =
                [
                    LedgerAccount.Fees, LedgerAccount.Available, LedgerAccount.Reserved, LedgerAccount.InTransit,
                    LedgerAccount.Excess, LedgerAccount.PaidOut, LedgerAccount.ChargedBack, LedgerAccount.Transferring,
                    LedgerAccount.Exchange, LedgerAccount.ExchangeMargin, LedgerAccount.Rounding, LedgerAccount.ProviderCosts,
                ];
                Assert.Equal((seed, step, moneyIn),
                    (seed, step, world.Books().Sum(book => places.Sum(place => world.Balance(book, place)))));
            }
        }
    }
}
