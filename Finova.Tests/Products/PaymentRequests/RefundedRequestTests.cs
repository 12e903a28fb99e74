using Finova.Core.Ledger;
using Finova.Core.Products;
using Finova.Tests.Simulation;

namespace Finova.Tests.Products;

public class RefundedRequestTests
{
    [Fact]
    public void A_request_is_refunded_only_once_both_halves_are_paid()
    {
        var school = new MemorySchool();
        school.World.Chargers.Notify = _ => { };
        var number = school.Tenant.Issue(school.World, MemorySchool.Entity, 500_000);
        var request = school.Do((on, owner) => on.Get<RequestActions>().CreateAsync(
            owner, Tenant.Read<NewPaymentRequest>(new { Alias = number, Channel = "mobile_money", Phone = Sent.UsualPhone })));
        var payment = school.Pay(number, 500_000);
        school.World.Machine.Intercept = order => Task.FromResult<RailAnswer>(new RailAnswer.Unclear("No answer."));
        var (first, second) = (school.Refund(payment, 250_000), school.Refund(payment, 250_000));

        school.Report(first, ReportedStatus.Paid);
        Assert.Equal(RequestStatus.Succeeded, school.Latest<PaymentRequest>(request.Id).Status);

        school.Report(second, ReportedStatus.Paid);
        Assert.Equal(RequestStatus.Refunded, school.Latest<PaymentRequest>(request.Id).Status);
    }
}
