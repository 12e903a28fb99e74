using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Tests.Support;
using static Finova.Tests.Simulation.Tenant;

namespace Finova.Tests.Simulation;

/// <summary>A Lipa Number as its merchant knows it.</summary>
public sealed record Issued(Tenant Tenant, Mode Mode, Payee Payee, string Number, long MerchantCents)
{
    public long TotalShillings => ((MerchantCents * (1000 + Payee.FeePerMille)) + 99_999) / 100_000;

    public BookId Book => BookId.Of(new Realm(Tenant.Account, Mode), Payee.Id);
}

/// <summary>
/// Picks what merchants, customers and staff do next. Most of it falls on one school's live book, so that things collide.
/// </summary>
public sealed class Workload
{
    public static readonly PhoneNumber FoundWallet = PhoneNumber.Restore("+255754000333");
    private readonly World _world;
    private readonly Action[] _choices;

    public Workload(World world)
    {
        (_world, Clients, Requests) = (world, new Clients(world), new RequestWorkload(world, this));
        world.Chargers.Notify = Clients.Notify;
        Tenants = [new(world, "north", NewPayee("NORTH-1"), NewPayee("NORTH-2")), new(world, "south", NewPayee("SOUTH-1"))];
        if (Chance.Of(0.3))
        {
            EndpointSecret = world.Run(on => on.Get<EndpointActions>().CreateAsync(Tenants[0].Owner(world, Mode.Live),
            Read<NewWebhookEndpoint>(
                new
                {
                    AppId = Tenant.App,
                    Url = "https://north.example/events",
                    Events = (string[])["payment.received", "settlement.paid"]
                }))).Value.WebhookSecret;
        }

        Transfers = new TransferWorkload(world, this);
        (Action Act, int Weight)[] weighted =
        [
            (Issue, 8), (() => Pay(Chance.Pick(Bills)), 14), (Repeat, 6), (Settle, 6), (PassDays, 3), (ChargeBack, 2), (Refund, 3),
            (AcceptExcess, 1),
            (Deactivate, 1),
            (RetryOrCancel, 6), (Resend, 1), (RotateSecret, 1), (ChangeKey, 1), (MoveWallet, 2), (ApproveAll, 2),
            (Requests.Ask, 6), (Requests.Cancel, 1), (Requests.TakeCash, 2), (Transfers.Send, 6), (Transfers.Cancel, 2),
            (Transfers.Correct, 1), (Dispute, 3),
        ];
        _choices = [.. weighted.SelectMany(choice => Enumerable.Repeat(choice.Act, choice.Weight))];
    }

    public Clients Clients { get; }
    public RequestWorkload Requests { get; }
    public TransferWorkload Transfers { get; }
    public Tenant[] Tenants { get; }

    /// <summary>Set in the runs where the first merchant has subscribed to live events.</summary>
    public string EndpointSecret { get; }

    public List<Issued> Bills { get; } = [];
    public HashSet<Issued> MaybeClosed { get; } = [];
    public List<string> RevokedKeys { get; } = [];
    public List<(BookId Book, long Cents)> Chargebacks { get; } = [];

    private Chance Chance => _world.Chance;

    public void Step() => (Bills.Count == 0 ? Issue : Chance.Pick(_choices))();

    public void ApproveAll()
    {
        foreach (var tenant in Tenants)
        {
            foreach (var payee in tenant.Payees)
            {
                Clients.UntilAnswered(on =>
                    on.Get<KycReviewActions>().DecideAsync(tenant.Account, payee.Id, KycStatus.Approved, ByStaff.Operation));
            }
        }
    }

    /// <summary>Staff find a wallet for each refund whose payment came with no way back.</summary>
    public void DirectRefunds()
    {
        foreach (var refund in _world.Books().SelectMany(_world.Payouts).Where(one => one is { Refund.HasWayBack: false, IsOpen: true }))
            Clients.UntilAnswered(on => on.Get<StaffPayoutActions>().DirectAsync(ByStaff.In(refund.Realm), refund.Id, FoundWallet));
    }

    /// <summary>Staff find that each report of a failed reference having been paid was wrong.</summary>
    public void UnfreezeAll()
    {
        foreach (var payout in _world.Books().SelectMany(_world.Payouts).Where(one => one.IsFrozen))
            Clients.UntilAnswered(on => on.Get<StaffPayoutActions>().UnfreezeAsync(ByStaff.In(payout.Realm), payout.Id));
    }

    /// <summary>The machine wrongly says that it paid a reference which had failed.</summary>
    private void Dispute()
    {
        var failed = _world.Books().SelectMany(_world.Payouts).Where(payout => payout.Realm.IsLive)
            .SelectMany(payout => payout.Attempts, (payout, attempt) => (payout, attempt))
            .Where(one => one.attempt.Status == PayoutStatus.Failed).ToList();
        if (failed.Count == 0) return;
        var (disputed, failure) = Chance.Pick(failed);
        // The worst time for it is just after the money has gone back to the book.
        if (Chance.Of(0.5))
        {
            Clients.Post(Tenants.Single(tenant => tenant.Account == disputed.Realm.Account), Mode.Live, async (on, caller, _) =>
                (await on.Get<PayoutActions>().CancelAsync(caller, disputed.Kind, disputed.Id)).Map(canceled => canceled.Id));
        }
        _world.Machine.Later(Chance.Pick(0, 3), () => _world.Machine.CallBack(failure.Reference, ReportedStatus.Paid));
    }

    private Payee NewPayee(string id) => new(new(id), Chance.Pick(0, 5, 17), Chance.Pick(0, 10, 10, 100),
        Chance.Pick("daily", "daily", "weekly", "manual"), Chance.Pick(0, 10_000));

    public (Tenant Tenant, Mode Mode, Payee Payee) Someone()
    {
        if (Chance.Of(0.6)) return (Tenants[0], Mode.Live, Tenants[0].Payees[0]);
        var tenant = Chance.Pick(Tenants);
        return (tenant, Chance.Pick(Mode.Test, Mode.Live), Chance.Pick(tenant.Payees));
    }

    /// <summary>Acts on a random stored row of one kind, if there is one.</summary>
    public void WithSome<T>(string prefix, Action<Tenant, Mode, T> act, Func<T, bool> filter = null)
    {
        var (tenant, mode, payee) = Someone();
        if (_world.Rows<T>(BookId.Of(new Realm(tenant.Account, mode), payee.Id).Partition, prefix).Where(filter ?? (_ => true))
            .ToList() is [_, ..] rows)
        {
            act(tenant, mode, Chance.Pick(rows));
        }
    }

    private void Issue()
    {
        var (tenant, mode, payee) = Someone();
        var (cents, externalId) =
            (Chance.Pick(50_000_000, 100 + Chance.Below(200_000_000)), Chance.Of(0.3) ? $"ext-{Chance.Below(3)}" : null);
        Clients.Post(tenant, mode,
            (on, caller, key) => on.Get<BillActions>().IssueAsync(caller, Read<NewTillAlias>(
                new
                {
                    AppId = Tenant.App,
                    EntityId = payee.Id,
                    Name = "Fees",
                    Memo = key,
                    MerchantAmount = cents / 100m,
                    Currency = "TZS",
                    ExternalId = externalId
                })),
            reply => Bills.Add(new Issued(tenant, mode, payee, reply.GetProperty("till_alias").GetProperty("alias").GetString(), cents)));
    }

    public void Pay(Issued bill)
    {
        var shillings = Chance.Pick(
            bill.TotalShillings, bill.TotalShillings, 1 + Chance.Below((int)bill.TotalShillings), bill.TotalShillings + 1000);
        var sent = new Sent(
            bill.Mode, $"T{Clients.Notified.Count}", Chance.Of(0.05) ? "11111111" : bill.Number, shillings, IsSuccess: Chance.Of(0.95));
        for (var copies = Chance.Pick(1, 1, 3); copies > 0; copies--) Clients.Notify(sent);
    }

    private void Repeat()
    {
        if (Clients.Notified.Count == 0) return;
        var sent = Chance.Pick(Clients.Notified);
        if (sent.Phone != Sent.UsualPhone)
        {
            Clients.Notify(sent);
            return;
        }
        Clients.Notify(Chance.Pick(sent, sent, sent with { IsSuccess = !sent.IsSuccess }, sent with { Shillings = sent.Shillings + 1 },
            sent with { Number = Chance.Pick(Bills).Number }, sent with { Mode = sent.Mode == Mode.Live ? Mode.Test : Mode.Live }));
    }

    private void Settle()
    {
        var (tenant, mode, payee) = Someone();
        Clients.Post(tenant, mode, (on, caller, key) =>
            on.Get<SettlementActions>().SettleNowAsync(caller, Read<NewSettlement>(new { EntityId = payee.Id, Metadata = new { key } })));
        // An impatient merchant, just as a submission times out.
        _world.Time.After(Chance.Pick(10.5, 11, 13), RetryOrCancel);
        _world.Time.After(10.1, () => Pester(tenant, mode, payee, times: 12));
    }

    /// <summary>A run spans less than the 30 days for which an idempotency key lasts.</summary>
    private void PassDays() => _world.Lead += _world.Lead.TotalDays < 20 ? TimeSpan.FromDays(Chance.Pick(1, 1, 4)) : TimeSpan.Zero;

    private void ChargeBack()
    {
        var ((tenant, mode, payee), cents) = (Someone(), 1 + Chance.Below(30_000_000));
        if (Chance.Of(0.5))
            Clients.Post(tenant, mode, RecordAsync, _ => Chargebacks.Add((BookId.Of(new Realm(tenant.Account, mode), payee.Id), cents)));
        else Clients.PostOnce(tenant, mode, RecordAsync);

        Task<Result<ChargebackReply>> RecordAsync(Instance on, Caller caller, string key) =>
            on.Get<ChargebackActions>()
                .RecordAsync(caller, Read<NewChargeback>(new { EntityId = payee.Id, Amount = cents / 100m, Reason = key }));
    }

    private void Refund() => WithSome<Payment>("pay:", (tenant, mode, payment) =>
    {
        var amount = Chance.Pick<long?>(null, 1000, 300_000);
        if (Chance.Of(0.5)) Clients.Post(tenant, mode, RefundAsync);
        else Clients.PostOnce(tenant, mode, RefundAsync);

        Task<Result<RefundReply>> RefundAsync(Instance on, Caller caller, string key) =>
            on.Get<RefundActions>().RefundAsync(caller, Read<NewRefund>(new { PaymentId = payment.Id, Amount = amount, Reason = key }));
    }, payment => payment.Remittance.Phone is not null);

    private void AcceptExcess() => WithSome<Payment>("pay:",
        (tenant, mode, payment) => Clients.Post(tenant, mode, (on, caller, _) => on.Get<ExcessActions>().AcceptAsync(caller, payment.Id)),
        payment => payment.Excess.IsPositive);

    private void Deactivate()
    {
        var bill = Chance.Pick(Bills);
        MaybeClosed.Add(bill);
        Clients.Post(bill.Tenant, bill.Mode, (on, caller, _) =>
            on.Get<BillChangeActions>().DeactivateAsync(caller, new LipaNumber(bill.Number)));
    }

    private void RetryOrCancel() => WithSome<Payout>(Chance.Pick("stl:", "stl:", "ref:", "rcp:"), (tenant, mode, payout) =>
    {
        var isRetry = Chance.Of(0.7);
        Clients.Post(tenant, mode, async (on, caller, _) =>
            (await (isRetry ? on.Get<PayoutActions>().RetryAsync(caller, payout.Kind, payout.Id)
                : on.Get<PayoutActions>().CancelAsync(caller, payout.Kind, payout.Id)))
                .Map(PayoutAttemptView.Of));
        // A dispute holds money only once the payout has moved on from its failure.
        if (payout.Status == PayoutStatus.Failed && Chance.Of(0.5)) _world.Time.After(5, Dispute);
    }, payout => payout.HeldIn == LedgerAccount.InTransit);

    /// <summary>Retries whatever is unknown, again and again, so that a reference which the machine has is sent once more.</summary>
    private void Pester(Tenant tenant, Mode mode, Payee payee, int times)
    {
        if (times == 0 || _world.Faults.Outsiders == 0) return;
        var payouts = _world.Payouts(BookId.Of(new Realm(tenant.Account, mode), payee.Id).Partition);
        if (payouts.Find(payout => payout.Status == PayoutStatus.Unknown) is { } lost)
            Clients.PostOnce(tenant, mode, (on, caller, _) => on.Get<PayoutActions>().RetryAsync(caller, lost.Kind, lost.Id));
        if (payouts.Any(payout => payout.IsOpen)) _world.Time.After(1, () => Pester(tenant, mode, payee, times - 1));
    }

    private void Resend() => WithSome<Webhook>("webhook:",
        (tenant, mode, webhook) => Clients.Post(tenant, mode, (on, caller, _) => on.Get<WebhookActions>().ResendAsync(caller, webhook.Id)));

    private void RotateSecret()
    {
        var (tenant, overlap) = (Chance.Pick(Tenants), Chance.Pick(0, 24));
        Clients.Post(tenant, Mode.Live, (on, caller, _) =>
            on.Get<AppActions>().RotateSecretAsync(caller, Tenant.App, new SecretRotation { OverlapHours = overlap }),
            reply => tenant.Secrets.Add((Mode.Live, reply.GetProperty("webhook_secret").GetString())));
    }

    /// <summary>The new key either replaces the one in use, which shows that it works, or is revoked.</summary>
    private void ChangeKey()
    {
        var (tenant, mode, _) = Someone();
        Clients.Post(tenant, mode, (on, caller, key) =>
            on.Get<KeyActions>().CreateAsync(caller, Read<NewApiKey>(new { Name = key, Env = mode, Scopes = Scope.All })), reply =>
        {
            var text = reply.GetProperty("key").GetString();
            var id = KeyText.Parse(text).Value.Id;
            if (Chance.Of(0.5)) tenant.Keys[mode] = text;
            else Clients.UntilAnswered(on => on.Get<KeyActions>().RevokeAsync(tenant.Owner(_world, mode), id), _ => RevokedKeys.Add(text));
        });
    }

    private void MoveWallet()
    {
        var ((tenant, _, payee), msisdn) = (Someone(), $"+2557541{Chance.Below(100_000):D5}");
        Clients.UntilAnswered(on => on.Get<EntityActions>()
            .UpdateAsync(tenant.Owner(_world, Mode.Live), Tenant.App, payee.Id, Read<EntityChanges>(new { Msisdn = msisdn })));
        _world.Time.After(Chance.Pick(1, 5, 30), ApproveAll);
    }
}
