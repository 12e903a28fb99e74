using System.Text.Json;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Products;

namespace Finova.Tests.Simulation;

/// <summary>An entity's terms as its merchant set them, in plain numbers.</summary>
public sealed record Payee(MerchantId Id, int FeePerMille, int ReservePercent, string Schedule, int MinimumShillings);

/// <summary>A merchant, with what it has been told: its keys and secrets. Its app is live and its entities start approved.</summary>
public sealed class Tenant
{
    public static readonly MerchantId App = new("APP");

    public Tenant(World world, string name, params Payee[] payees)
    {
        (Name, Payees) = (name, payees);
        Account = world.Run(on => on.Get<AccountActions>().OpenAsync(name, Terms.Zero, Operation.Once(world.Chance))).Id;
        var app = world.Run(on => on.Get<AppActions>().CreateAsync(Owner(world, Mode.Live), Read<NewApp>(new
        {
            AppId = App,
            Name = name,
            CallbackUrl = $"https://{name}.example/live",
            TestCallbackUrl = world.Chance.Of(0.7) ? $"https://{name}.example/test" : null,
        }))).Value;
        Secrets.Add((Mode.Live, app.WebhookSecret));
        if (app.TestWebhookSecret is { } testSecret) Secrets.Add((Mode.Test, testSecret));
        foreach (var mode in Enum.GetValues<Mode>())
        {
            Keys[mode] = world.Run(on => on.Get<KeyActions>()
                .CreateAsync(Owner(world, Mode.Live), Read<NewApiKey>(new { Name = "first", Env = mode, Scopes = Scope.All }))).Value.Key;
        }

        foreach (var payee in payees)
        {
            _ = world.Run(on => on.Get<EntityActions>().CreateAsync(Owner(world, Mode.Live), App, Read<NewEntity>(new
            {
                EntityId = payee.Id,
                Name = "School",
                SettlementMethod = "mobile_money",
                Msisdn = "+255712111222",
                MobileProvider = "MPESA",
                PayoutSchedule = payee.Schedule,
                PayoutMinAmount = payee.MinimumShillings,
                FeePercent = payee.FeePerMille / 10m,
                payee.ReservePercent,
                ReserveDays = 3,
            }))).Value;
            _ = world.Run(on =>
                on.Get<KycReviewActions>().DecideAsync(Account, payee.Id, KycStatus.Approved, Operation.Once(world.Chance))).Value;
        }
    }

    public string Name { get; }
    public AccountId Account { get; }
    public Payee[] Payees { get; }
    public Dictionary<Mode, string> Keys { get; } = [];
    public List<(Mode Mode, string Text)> Secrets { get; } = [];

    /// <summary>Reads a request as the API would.</summary>
    public static T Read<T>(object fields) where T : Request =>
        RequestReader.Read<T>(JsonSerializer.SerializeToElement(fields, Wire.Options)).Value;

    /// <summary>Issues a live Lipa Number.</summary>
    public string Issue(World world, MerchantId entity, long shillings)
    {
        var request = Read<NewTillAlias>(
            new { AppId = App, EntityId = entity, Name = "Fees", Memo = "1", MerchantAmount = shillings, Currency = "TZS" });
        return world.Run(on => on.Get<BillActions>().IssueAsync(Owner(world, Mode.Live), request)).Value.TillAlias.Alias.Value;
    }

    /// <summary>Issues a live Lipa Number for an entity that has no fee, and has TIPs report it paid. Booking follows.</summary>
    public void Collect(World world, MerchantId entity, long shillings)
    {
        var number = Issue(world, entity, shillings);
        world.Run(new Sent(Mode.Live, number, number, shillings, IsSuccess: true).ReachAsync);
    }

    /// <summary>Staff allow the account transfers, and leave the checking of senders to it.</summary>
    public ObjectId NewSender(World world, Mode mode)
    {
        _ = world.Run(on =>
            on.Get<AccountActions>()
                .SetTransfersAsync(Account, new(Amount.Parse("2000000").Value, WaivesSenderKyc: true), Operation.Once(world.Chance))).Value;
        return world.Run(on => on.Get<CustomerActions>()
            .CreateAsync(Owner(world, mode), Read<NewCustomer>(new { Name = "Bursar", Phone = "+255787000001" }))).Value.Customer.Id;
    }

    public Caller Owner(World world, Mode mode) => new(new Realm(Account, mode), Scope.All, Operation.Once(world.Chance));
}
