using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Operations;

/// <summary>How far an account has come, from its first key to its first live payout.</summary>
public sealed record Progress(bool HasKey, bool HasApp, bool HasEntity, bool WasPaid, bool IsVerified, bool WasPaidLive);

[Service]
public sealed class FirstSteps(AccountBooks books, KeyActions keys, AppActions apps)
{
    /// <summary>Null once live money has been paid out.</summary>
    public async Task<Progress?> OfAsync(Caller caller)
    {
        var live = await books.OfAsync(caller.Realm with { Mode = Mode.Live });
        if (live.Exists(book => book.Balance(LedgerAccount.PaidOut).IsPositive)) return null;
        var test = await books.OfAsync(caller.Realm with { Mode = Mode.Test });
        return new(
            HasKey: (await keys.ActiveAsync(caller.Account)).Count > 0,
            HasApp: (await apps.ListAsync(caller, new PageQuery { Limit = 1 })).Data.Count > 0,
            HasEntity: live.Count > 0,
            WasPaid: test.Concat(live).Any(HasCollected),
            IsVerified: live.Exists(book => book.Entity.KycStatus == KycStatus.Approved),
            WasPaidLive: live.Exists(HasCollected));
    }

    private static bool HasCollected(EntityBook book) => !book.Balance(LedgerAccount.Received).IsZero;
}
