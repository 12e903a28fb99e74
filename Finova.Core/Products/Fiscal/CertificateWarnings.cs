using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

/// <summary>TRA takes no receipt that an expired certificate has signed, and a new certificate takes time to get.</summary>
internal static class CertificateWarnings
{
    private static readonly int[] DaysBefore = [30, 7, 1];

    /// <summary>Called each night. Tells the owners once at each of those points, and gives the device to store.</summary>
    public static FiscalDevice WarnOfExpiry(this Transaction transaction, FiscalDevice device)
    {
        var realm = BookId.Of(transaction.Partition).Realm;
        if (!realm.IsLive || device.ValidUntil is not { } end) return device;
        var (today, lastDay) = (EastAfrica.DayOf(transaction.Now), EastAfrica.DayOf(end));
        var isDue = DaysBefore.Select(days => lastDay.AddDays(-days)).Any(day => day <= today && !(day <= device.ExpiryWarnedOn));
        if (!isDue) return device;
        var text = FormattableString.Invariant($"Finova: the TRA certificate for TIN {device.Tin} ends on {lastDay:d MMMM yyyy}. ")
            + "Ask TRA for a new one, and upload it.";
        transaction.Schedule(new TellOwners(realm.Account, text), EastAfrica.StartOf(today).AddHours(8));
        return device with { ExpiryWarnedOn = today };
    }
}
