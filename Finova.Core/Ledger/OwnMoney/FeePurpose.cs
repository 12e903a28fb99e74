using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

/// <summary>A withdrawal of the operator's fees as a payout. It goes to the account in the settings, and nowhere else.</summary>
[Service]
public sealed class FeePurpose(Settings settings, Hosting hosting) : IPayoutPurpose
{
    public PayoutKind Kind => PayoutKind.Fees;
    public string IdKind => Payout.FeesKind;
    public EntryKind OpeningEntry => EntryKind.FeeWithdrawal;

    /// <summary>Null if none is set. The local runner makes one up.</summary>
    public Destination? Account => settings.Payouts.FeeAccount is { Number.Length: > 0 } set
        ? new(SettlementMethod.Bank, BankName: set.BankName, BankAccountNumber: set.Number, BankAccountName: set.Name, BankSwift: set.Swift)
        : hosting.IsLocal
            ? new(SettlementMethod.Bank, BankName: "Simulated bank", BankAccountNumber: "0000000001", BankAccountName: "Finova")
        : null;

    public Destination? DestinationOf(Payout payout, Entity? entity) => Account;

    public Task<bool> MustWaitForStaffAsync(Payout payout, IRows book) => Task.FromResult(Account is null);

    /// <summary>No merchant hears of it.</summary>
    public void Publish(Transaction transaction, Payout payout)
    {
    }

    /// <summary>The operator's book has nothing available to hold. No further withdrawal is taken while one is frozen.</summary>
    public Task<Money> ExposureAsync(Transaction transaction, Payout payout, int times) => Task.FromResult(payout.CostTimes(0));
}
