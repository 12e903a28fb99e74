namespace Finova.Core.Ledger;

/// <summary>
/// Pays at once, except to the destinations that are documented to misbehave. The destination alone decides, so it keeps no state.
/// </summary>
public sealed class SimulatedRail : IPayoutRail
{
    public const string RailName = "simulator";
    private const string Refuses = "712000901", Stalls = "712000902", PaysSilently = "712000903", Reverses = "712000904",
    Fails = "712000905";

    public string Name => RailName;
    public bool IsConfigured => true;

    public Task<RailAnswer> SubmitAsync(PayoutOrder order) =>
        MagicOf(order) == PaysSilently
            ? Task.FromResult<RailAnswer>(new RailAnswer.Unclear("The simulator did not answer."))
            : QueryAsync(order);

    public Task<RailAnswer> QueryAsync(PayoutOrder order)
    {
        return Task.FromResult<RailAnswer>(MagicOf(order) switch
        {
            Refuses => new RailAnswer.HasNot("The simulator refuses this destination."),
            Stalls => new RailAnswer.Has(Report(ReportedStatus.Pending)),
            Reverses => new RailAnswer.Has(Report(ReportedStatus.Paid), Report(ReportedStatus.Reversed, "The simulator reversed it.")),
            Fails => new RailAnswer.Has(Report(ReportedStatus.Failed, "The simulator could not pay this destination.")),
            _ => new RailAnswer.Has(Report(ReportedStatus.Paid)),
        });

        PayoutReport Report(ReportedStatus status, string? reason = null) =>
            new() { Reference = order.Reference, Status = status, ProviderReference = $"SIM-{order.Reference[^8..]}", Reason = reason };
    }

    private static string? MagicOf(PayoutOrder order) =>
        order.Destination?.Msisdn?.Value.Replace("+255", "") ?? order.Destination?.BankAccountNumber?.TrimStart('0');
}
