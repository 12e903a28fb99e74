namespace Finova.Core.Payouts;

/// <summary>Chooses the rail. Test mode never reaches a real one, and the deployed app never simulates a live payout.</summary>
public sealed class PayoutRails(IPayoutRail machine, Hosting hosting)
{
    private readonly SimulatedRail _simulator = new();

    /// <summary>Null if the payout must wait for a provider to be configured.</summary>
    public IPayoutRail? For(Payout payout)
    {
        IPayoutRail[] allowed = !payout.Realm.IsLive ? [_simulator] : hosting.IsLocal ? [machine, _simulator] : [machine];
        return allowed.FirstOrDefault(rail => rail.IsConfigured && (payout.Current.Rail ?? rail.Name) == rail.Name);
    }
}
