using Finova.Core.Foundation;

namespace Finova.Core.Products;

/// <summary>Chooses who takes a charge. Test mode never reaches a real provider, and the deployed app never simulates a live one.</summary>
[Service]
public sealed class ChargeProviders(IEnumerable<IChargeProvider> real, SimulatedCharges simulator, Hosting hosting)
{
    public Result<(ChargeProvider Provider, bool IsSimulated)> Choose(
        Realm realm, RequestChannel channel, Currency currency, ChargeProvider? asked)
    {
        var able = Enum.GetValues<ChargeProvider>().Where(name => Can(name, channel, currency)).ToList();
        if (able.Count == 0) return Refusal.BadField("channel", $"cannot be {channel.Name()} in {currency}");
        if (able.RemoveAll(name => name != (asked ?? name)) > 0 && able.Count == 0)
            return Refusal.BadField("provider", $"does not take {channel.Name()} in {currency}");
        if (!realm.IsLive) return (able[0], true);
        if (able.Select(Configured).FirstOrDefault(provider => provider?.Offers(channel, currency) == true) is { } chosen)
            return (chosen.Name, false);
        return hosting.IsLocal && Configured(able[0]) is null
            ? (able[0], true)
            : Refusal.Invalid("provider_not_configured", $"This Finova has no provider for {channel.Name()} in {currency} yet.");
    }

    /// <summary>Null if the provider that has the request is no longer configured.</summary>
    public IChargeProvider? Of(PaymentRequest request) => request.Simulated is null ? Configured(request.Provider) : simulator;

    private static bool Can(ChargeProvider name, RequestChannel channel, Currency currency) => name == ChargeProvider.Selcom
        ? channel == RequestChannel.MobileMoney && currency == Currency.Tzs
        : channel != RequestChannel.MobileMoney || currency.Code is "TZS" or "UGX" or "RWF";

    private IChargeProvider? Configured(ChargeProvider name) => real.FirstOrDefault(one => one.Name == name && one.IsConfigured);
}
