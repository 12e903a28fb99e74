using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

/// <summary>One downstream application: one callback URL, one signing secret, many entities.</summary>
public sealed record App(MerchantId Id, Stamp Stamp, string Name, Receiver Callback, Metadata Metadata) : IListed
{
    /// <summary>Where test payments go once the app is live.</summary>
    public Receiver? TestCallback { get; init; }

    /// <summary>Set for good when its first entity is approved.</summary>
    public bool IsLive { get; init; }

    /// <summary>Whether its callback also hears of money that was moved or applied to a bill.</summary>
    public bool CallbackCorrections { get; init; }

    /// <summary>
    /// Whether its signing secret was first shown in live mode. Release 0.1 did not record that, so its apps count as not.
    /// </summary>
    public bool HasLiveSecret { get; init; }

    public static string RowKeyOf(MerchantId id) => $"app:{id.Key}";

    /// <summary>A live app's callback never hears of a test payment, so a pretend one cannot mark a real invoice paid.</summary>
    public Receiver? ReceiverFor(Mode mode) =>
        mode == Mode.Test && IsLive ? TestCallback : Callback.Url == ReceiverUrl.Nowhere ? null : Callback;

    public AppView View() =>
        new(Id, Name, Callback.Url, TestCallback?.Url, CallbackCorrections, IsLive, IsLive && !HasLiveSecret, Metadata, Stamp.At);
}
