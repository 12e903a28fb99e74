using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

/// <summary>One recipient as it was asked for. Its id is that of its payout.</summary>
/// <param name="Position">In the request, from 0.</param>
public sealed record Recipient(
    ObjectId Id, ObjectId TransferId, Funding Funding, int Position, string Name, Money Amount, Destination Destination, Price Price,
    Metadata Metadata)
{
    /// <summary>The sender's currency sums to zero here, which leaves just the recipient's amount for the payout.</summary>
    public Posting[] Sources => Price.Rate is null ? [new(LedgerAccount.Transferring, Amount)] :
    [
        new(LedgerAccount.Transferring, Price.Cost), new(LedgerAccount.Exchange, -Price.AtMidRate),
        new(LedgerAccount.ExchangeMargin, -Price.Margin), new(LedgerAccount.Rounding, -Price.Rounding), new(LedgerAccount.Exchange, Amount),
    ];
}
