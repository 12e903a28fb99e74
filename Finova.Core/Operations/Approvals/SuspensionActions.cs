using System.ComponentModel.DataAnnotations;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Operations;

public sealed class NewPause : Request
{
    /// <summary>Null for the whole account.</summary>
    public MerchantId? EntityId { get; init; }

    public bool Collections { get; init; }

    public bool Payouts { get; init; }

    [MaxLength(300)] public required string Note { get; init; }
}

/// <summary>How staff stop a merchant. One person is enough for each of these.</summary>
[Service]
public sealed class SuspensionActions(AccountActions accounts, EntityActions entities, AccountBooks books, KeyActions keys, Clock clock)
{
    private static readonly LedgerAccount[] Owed =
        [LedgerAccount.Available, LedgerAccount.Reserved, LedgerAccount.InTransit, LedgerAccount.Excess, LedgerAccount.Transferring];

    public async Task<Result<Account>> PauseAsync(AccountId account, NewPause request, Operation operation) =>
        !request.Collections && !request.Payouts ? Refusal.Invalid("invalid_request", "Choose what to pause: collections, payouts or both.")
        : await StopAsync(account, request,
            new Pause(null, request.Collections, request.Payouts, IsClosed: false, request.Note, "", default), operation);

    /// <summary>Its records stay, and its users can still read them. Lifting the pause opens it again.</summary>
    public async Task<Result<Account>> CloseAsync(AccountId account, NewPause request, Operation operation)
    {
        foreach (var book in (await books.OfAsync(new Realm(account, Mode.Live))).Where(book =>
            (request.EntityId ?? book.Entity.Id) == book.Entity.Id))
        {
            // Cents that can never be paid out do not count.
            if (book.Book.Balances.FirstOrDefault(one => Owed.Contains(one.Account) && !one.Amount.RoundDownToPayable().IsZero) is { } left)
            {
                return Refusal.InvalidState(
                    $"{book.Entity.Facts.Name} still has {left.Amount.Written} as {left.Account.Name().Replace('_', ' ')}. "
                    + "Settle that first.");
            }
        }

        var closed = await StopAsync(account, request,
            new Pause(null, Collections: true, Payouts: true, IsClosed: true, request.Note, "", default), operation);
        if (closed.Refusal is null && request.EntityId is null) await keys.RevokeAllAsync(account, operation);
        return closed;
    }

    private async Task<Result<Account>> StopAsync(AccountId account, NewPause request, Pause pause, Operation operation) =>
        request.EntityId is { } entity && (await entities.FindAsync(account, entity)).Refusal is { } absent ? absent
        : await accounts.PauseAsync(account, pause with { EntityId = request.EntityId, By = operation.By.Actor, At = clock.Now },
            operation);
}
