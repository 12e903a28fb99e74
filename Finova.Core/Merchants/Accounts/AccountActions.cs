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
            var account = new Account(id, transaction.NewStamp(), name, floors)
            {
                Budgets = DailyBudgets.Default,
                AwaitsFirstOwner = operation.By.IsStaff,
            };
            transaction.Add(Account.RowKey, account);
            transaction.List(Everyone, account.Stamp, Account.RowKey);
            return Task.FromResult<Result<Account>>(account);
        });
        return opened.Value;
    }

    public Task<Result<Account>> RenameAsync(AccountId id, string name, Operation operation) =>
        ChangeTermsAsync(id, operation, account => account with { Name = name });

    /// <summary>Entities below a new floor are lifted to it. Bills keep the fee that they were made with.</summary>
    public Task<Result<Account>> SetFloorsAsync(AccountId id, Terms floors, Operation operation) =>
        ChangeTermsAsync(id, operation, account => account with { Floors = floors });

    /// <param name="terms">Null turns live transfers off. Those already made go on.</param>
    public Task<Result<Account>> SetTransfersAsync(AccountId id, TransferTerms? terms, Operation operation) =>
        ChangeTermsAsync(id, operation, account => account with { Transfers = terms });

    public Task<Result<Account>> SetBudgetsAsync(AccountId id, DailyBudgets budgets, Operation operation) =>
        ChangeTermsAsync(id, operation, account => account with { Budgets = budgets });

    /// <summary>Adds to what is already paused, and so can never lift anything.</summary>
    public Task<Result<Account>> PauseAsync(AccountId id, Pause pause, Operation operation) =>
        ChangePauseAsync(id, pause.EntityId, operation, old => pause with
        {
            Collections = pause.Collections || old?.Collections == true,
            Payouts = pause.Payouts || old?.Payouts == true,
            IsClosed = pause.IsClosed || old?.IsClosed == true,
        });

    public Task<Result<Account>> ResumeAsync(AccountId id, MerchantId? entity, Operation operation) =>
        ChangePauseAsync(id, entity, operation, _ => null);

    /// <summary>Gives true to only one caller, ever.</summary>
    public async Task<bool> TakeFirstOwnerAsync(AccountId id) => (await writer.WriteAsync<bool>(id.Partition, async transaction =>
    {
        if (await transaction.ReadAsync<Account>(Account.RowKey) is not { AwaitsFirstOwner: true } account) return false;
        transaction.Put(Account.RowKey, account with { AwaitsFirstOwner = false });
        return true;
    })).Value;

    public async Task<bool> StopsCollectionsAsync(AccountId id, MerchantId entity) =>
        (await FindAsync(id))?.StopsCollections(entity) == true;

    public Task<Account?> FindAsync(AccountId id) => reads.ReadAsync<Account>(id.Partition, Account.RowKey);

    public async Task<Dictionary<AccountId, string>> NamesAsync(IEnumerable<AccountId> ids) =>
        (await Task.WhenAll(ids.Distinct().Select(async id => (id, (await FindAsync(id))?.Name ?? "Finova")))).ToDictionary();

    public async Task<Terms> FloorsAsync(AccountId id) =>
        (await FindAsync(id) ?? throw new InvalidOperationException($"Account {id} is missing.")).Floors;

    public Task<Page<Account>> ListAsync(PageQuery query) => lists.PageAsync<Account>(Everyone, query);

    private Task<Result<Account>> ChangeTermsAsync(AccountId id, Operation operation, Func<Account, Account> change) =>
        ChangeAsync(id, operation, (transaction, before) =>
        {
            var after = change(before);
            ActivityLog.AddIfChanged(transaction, ActivityLog.Describe(
                transaction, operation.By, id, "terms.updated", id.Value, TermsView.Of(before), TermsView.Of(after)));
            return after;
        });

    private Task<Result<Account>> ChangePauseAsync(AccountId id, MerchantId? entity, Operation operation, Func<Pause?, Pause?> change) =>
        ChangeAsync(id, operation, (transaction, account) =>
        {
            var (before, after) = (account.PauseOf(entity), change(account.PauseOf(entity)));
            var (action, view) = (after is null ? "account.resumed" : "account.paused", PauseView.Of(entity, after));
            var record = ActivityLog.Describe(
                transaction, operation.By, id, action, entity?.Value ?? id.Value, PauseView.Of(entity, before), view);
            ActivityLog.AddIfChanged(transaction, record with { EntityId = entity });
            foreach (var mode in Enum.GetValues<Mode>()) transaction.Publish(new Realm(id, mode), app: null, action, view);
            return account with { Pauses = [.. account.Pauses.Where(pause => pause != before).Append(after).OfType<Pause>()] };
        });

    private Task<Result<Account>> ChangeAsync(AccountId id, Operation operation, Func<Transaction, Account, Account> change) =>
        writer.WriteOnceAsync<Account>(id.Partition, operation, async transaction =>
        {
            if (await transaction.ReadAsync<Account>(Account.RowKey) is not { } account) return Refusal.NotFound("account");
            transaction.Put(Account.RowKey, account = change(transaction, account));
            return account;
        });

    private sealed record TermsView(
        string Name, Percent FeePercent, Amount FeeFixed, Percent ReservePercent, int ReserveDays, Amount? TransferDailyLimit,
        bool? WaivesSenderKyc, DailyBudgets? Budgets)
    {
        public static TermsView Of(Account account) => new(
            account.Name, account.Floors.FeePercent, account.Floors.FeeFixed, account.Floors.ReservePercent, account.Floors.ReserveDays,
            account.Transfers?.DailyLimit, account.Transfers?.WaivesSenderKyc, account.Budgets);
    }
}
