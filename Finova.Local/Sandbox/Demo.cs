using System.Text.Json;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Products;

namespace Finova.Local.Sandbox;

/// <summary>The account in sandbox.json, with a sample app and entity, so that there is something to try at once.</summary>
internal sealed class Demo(
    DataFolder folder, SandboxAccounts sandbox, AccountActions accounts, AppActions apps, EntityActions entities,
    BillActions issuer, BillFinder bills, TestPaymentActions payments, AuditLog audit, RateTable rates)
{
    public const string BillJson =
        """{"app_id":"DEMO","entity_id":"DEMO-SCHOOL","name":"Term 1 fees","memo":"INV-001","merchant_amount":"500000","currency":"TZS"}""";

    private const string EntityJson = """
        {"entity_id": "DEMO-SCHOOL", "name": "Demo School", "settlement_method": "mobile_money", "msisdn": "+255712111222",
         "mobile_provider": "MPESA", "payout_schedule": "manual", "payout_min_amount": "10000", "payout_currency": "TZS"}
        """;

    private const string StateFile = "demo.json";
    private static readonly MerchantId AppId = new("DEMO");

    /// <summary>Made up, so that a conversion can be tried at once.</summary>
    private static readonly string[] SampleRates =
    [
        """{"from": "UGX", "to": "TZS", "mid": "0.7", "margin": "1.5", "max_age_hours": 8760}""",
        """{"from": "TZS", "to": "UGX", "mid": "1.4285", "margin": "1.5", "max_age_hours": 8760}""",
    ];

    private State _state = null!;

    public bool IsFolderFresh => folder.Read<State>(StateFile) is null;

    private AccountId Account => AccountOf(_state.Keys);

    /// <summary>Finds the demo account, or makes it if this folder or this storage is new.</summary>
    public async Task<(SandboxKeys Keys, bool IsNew)> PrepareAsync(string baseUrl)
    {
        var receiver = new ReceiverUrl(baseUrl + DemoReceiver.Route);
        if (folder.Read<State>(StateFile) is { } kept && await accounts.FindAsync(AccountOf(kept.Keys)) is not null)
        {
            _state = kept;
            await FollowPortAsync(receiver);
            return (kept.Keys, IsNew: false);
        }

        _state = new State(await sandbox.OpenAsync("Demo merchant"), Unpaid: null);
        _ = (await apps.CreateAsync(Owner(), new NewApp { AppId = AppId, Name = "Demo app", CallbackUrl = receiver })).Value;
        _ = (await entities.CreateAsync(Owner(), AppId, Parse<NewEntity>(EntityJson))).Value;
        if ((await rates.ReadAsync()).Rates.Count == 0)
        {
            foreach (var rate in SampleRates) _ = (await rates.SetAsync(Parse<NewRate>(rate).Rate(), Owner().Operation)).Value;
        }
        folder.Write(StateFile, _state);
        return (_state.Keys, IsNew: true);
    }

    public async Task<App> AppAsync() => (await apps.FindAsync(Account, AppId)).Value;

    /// <summary>Issues a Lipa Number and pays it through the intake. Booking and delivery follow by themselves.</summary>
    public async Task<TillAliasView> PlayPaymentAsync()
    {
        var bill = await IssueAsync();
        _ = (await payments.PayAsync(Owner(), new NewTestPayment { Alias = bill.Alias }, audit.NewRequestId())).Value;
        return bill;
    }

    /// <summary>A number for the printed curl line to pay. The last one serves until it is paid, so restarts add no bills.</summary>
    public async Task<LipaNumber> UnpaidNumberAsync()
    {
        if (_state.Unpaid is { } last && (await bills.GetAsync(Owner().Realm, LipaNumber.Restore(last))).IsOk(out var found, out _)
            && found.TillAlias.IsActive)
        {
            return found.TillAlias.Alias;
        }

        var number = (await IssueAsync()).Alias;
        folder.Write(StateFile, _state = _state with { Unpaid = number.ToString() });
        return number;
    }

    private static AccountId AccountOf(SandboxKeys keys) => KeyText.Parse(keys.TestKey).Value.Account;

    private static T Parse<T>(string json) where T : Request => RequestReader.Read<T>(JsonElement.Parse(json)).Value;

    private Caller Owner(Mode mode = Mode.Test) => sandbox.Owner(Account, mode);

    private async Task<TillAliasView> IssueAsync() => (await issuer.IssueAsync(Owner(), Parse<NewTillAlias>(BillJson))).Value.TillAlias;

    /// <summary>The built-in receiver moves with the runner's port. A URL that the user has set is left alone.</summary>
    private async Task FollowPortAsync(ReceiverUrl receiver)
    {
        var current = (await AppAsync()).Callback.Url;
        if (current != receiver && new Uri(current.Value) is { IsLoopback: true, AbsolutePath: DemoReceiver.Route })
            _ = (await apps.UpdateAsync(Owner(Mode.Live), AppId, new AppChanges { CallbackUrl = receiver })).Value;
    }

    private sealed record State(SandboxKeys Keys, string? Unpaid);
}
