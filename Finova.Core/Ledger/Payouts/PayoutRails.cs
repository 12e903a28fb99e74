using Finova.Core.Foundation;

namespace Finova.Core.Ledger;

/// <summary>Chooses the rail. Test mode never reaches a real one, and the deployed app never simulates a live payout.</summary>
[Service]
public sealed class PayoutRails(IEnumerable<IPayoutRail> real, Settings settings, Hosting hosting)
{
    private readonly SimulatedRail _simulator = new();

    /// <summary>Null if the payout must wait for a provider to be configured.</summary>
    public IPayoutRail? For(Payout payout)
    {
        if (!payout.Realm.IsLive) return _simulator;
        // A reference stays with the rail that it was sent to, and a charge goes back through the provider that took it.
        var bound = payout.Current.Rail ?? payout.Refund?.Origin?.Rail;
        var name = bound ?? (payout.Amount.Currency == Currency.Tzs ? settings.Payouts.Rail : PayoutSettings.Machine);
        return real.FirstOrDefault(rail => rail.Name == name && rail.IsConfigured)
            ?? (hosting.IsLocal && bound is (null or SimulatedRail.RailName) ? _simulator : null);
    }
}
