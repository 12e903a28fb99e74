using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

[Service]
public sealed class AccountActions(Writer writer, SharedReads reads, Lists lists)
{
    private static readonly ListName Everyone = AccountId.Platform.List("accounts");

    public async Task<Account> OpenAsync(string name, Terms floors, Operation operation)
    {
        var id = new AccountId(operation.Text("account", AccountId.Length));
        var opened = await writer.WriteOnceAsync(id.Partition, operation, transaction =>
        {
            var account = new Account(id, transaction.NewStamp(), name, floors);
            transaction.Add(Account.RowKey, account);
            transaction.List(Everyone, account.Stamp, Account.RowKey);
            return Task.FromResult<Result<Account>>(account);
        });
        return opened.Value;
    }

    /// <summary>Entities below a new floor are lifted to it. Bills keep the fee that they were made with.</summary>
    public Task<Result<Account>> SetFloorsAsync(AccountId id, Terms floors) => ChangeAsync(id, account => account with { Floors = floors });

    /// <param name="terms">Null turns live transfers off. Those already made go on.</param>
    public Task<Result<Account>> SetTransfersAsync(AccountId id, TransferTerms? terms) =>
        ChangeAsync(id, account => account with { Transfers = terms });

    public Task<Account?> FindAsync(AccountId id) => reads.ReadAsync<Account>(id.Partition, Account.RowKey);

    public async Task<Terms> FloorsAsync(AccountId id) =>
        (await FindAsync(id) ?? throw new InvalidOperationException($"Account {id} is missing.")).Floors;

    public Task<Page<Account>> ListAsync(PageQuery query) => lists.PageAsync<Account>(Everyone, query);

    private Task<Result<Account>> ChangeAsync(AccountId id, Func<Account, Account> change) =>
        writer.WriteAsync<Account>(id.Partition, async transaction =>
        {
            if (await transaction.ReadAsync<Account>(Account.RowKey) is not { } account) return Refusal.NotFound("account");
            transaction.Put(Account.RowKey, account = change(account));
            return account;
        });
}
