using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Products;

namespace Finova.Tests.Simulation;

/// <summary>A charge as its provider has it.</summary>
public sealed class Charge(PaymentRequest request, string providerReference)
{
    public PaymentRequest Request => request;
    public string ProviderReference => providerReference;
    public ChargeState State { get; set; } = ChargeState.Pending;

    /// <summary>What the customer really paid.</summary>
    public long Shillings { get; set; }

    /// <summary>What the provider keeps of that. Only the one that takes cards does.</summary>
    public long KeptCents => request.IsPush ? 0 : Shillings * 29 / 10;
}

/// <summary>Selcom's pushes and Flutterwave's cards, with customers who decline, dawdle and try again.</summary>
public sealed class Chargers(World world)
{
    public OrderedDictionary<string, Charge> Charges { get; } = [];

    /// <summary>References that were charged a second time.</summary>
    public List<string> Repeated { get; } = [];

    /// <summary>Sends the TIPs notification that follows a push.</summary>
    public Action<Sent> Notify { get; set; }

    public int Unfinished { get; private set; }

    public ChargeAnswer Start(PaymentRequest request)
    {
        var (chance, charge) = (world.Chance, new Charge(request, $"P{Charges.Count}"));
        if (!Charges.TryAdd(request.Reference, charge)) Repeated.Add(request.Reference);
        if (chance.Of(0.3)) Later(chance.Pick(0, 2), () => Conclude(charge, ChargeState.Failed, mayPayLater: !request.IsPush));
        else if (chance.Of(0.9)) Later(chance.Pick(0, 1, 5, 20), () => Conclude(charge, ChargeState.Succeeded, mayPayLater: false));
        return new(ChargeState.Pending) { ProviderReference = charge.ProviderReference };
    }

    public ChargeAnswer Query(string reference) => Charges.GetValueOrDefault(reference) switch
    {
        null => new(ChargeState.Pending),
        { State: ChargeState.Succeeded } paid => new(ChargeState.Succeeded)
        {
            ProviderReference = paid.ProviderReference,
            Charge = new(reference, reference, new Amount(paid.Shillings), "TZS") { Cost = new(paid.KeptCents / 100m) },
        },
        var other => new(other.State),
    };

    private void Conclude(Charge charge, ChargeState state, bool mayPayLater)
    {
        var (chance, request) = (world.Chance, charge.Request);
        charge.State = state;
        if (state == ChargeState.Succeeded) charge.Shillings = (request.Amount.Minor / 100) + (!request.IsPush && chance.Of(0.2) ? 7 : 0);
        if (mayPayLater && chance.Of(0.5)) Later(chance.Pick(0, 3), () => Conclude(charge, ChargeState.Succeeded, mayPayLater: false));
        if (request.IsPush && state == ChargeState.Succeeded)
        {
            // Whether the notification shares an id with the push is not known, so both are played.
            var transid = chance.Of(0.5) ? request.Reference : $"N{charge.ProviderReference}";
            var sent = new Sent(request.Realm.Mode, transid, request.Number.Value, charge.Shillings, true, request.Phone.Digits);
            Later(chance.Pick(0, 1, 10), () => Notify(sent));
        }
        for (var copies = request.IsPush ? 0 : chance.Pick(1, 1, 3); copies > 0; copies--)
            Later(chance.Pick(0, 0, 4), () => CallBack(charge));
    }

    /// <summary>Repeats the callback until Finova answers 200.</summary>
    private void CallBack(Charge charge)
    {
        Unfinished++;
        world.Start(
            async on => await on.Get<RequestDriver>().CheckAsync(await on.Get<RequestFinder>().FindAsync(charge.Request.Reference)),
            _ => Unfinished--,
            () =>
            {
                Unfinished--;
                Later(3, () => CallBack(charge));
            });
    }

    private void Later(double seconds, Action action)
    {
        Unfinished++;
        world.Time.After(seconds, () =>
        {
            Unfinished--;
            action();
        });
    }
}

/// <summary>One instance's adapter for one provider.</summary>
public sealed class ChargerWire(World world, Wires wires, ChargeProvider name) : IChargeProvider
{
    private static readonly ChargeAnswer Silence = new(ChargeState.Unclear);

    public ChargeProvider Name => name;
    public bool IsConfigured => true;
    public TimeSpan PollEvery => TimeSpan.FromMinutes(3);

    public bool Offers(RequestChannel channel, Currency currency) => true;

    public Task<ChargeAnswer> StartAsync(PaymentRequest request) => wires.CallOutAsync(() => world.Chargers.Start(request), Silence);

    public Task<ChargeAnswer> QueryAsync(PaymentRequest request, string transactionId) =>
        wires.CallOutAsync(() => world.Chargers.Query(request.Reference), Silence);
}
