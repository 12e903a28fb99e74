using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Products;
using Finova.Tests.Support;
using static Finova.Tests.Simulation.Tenant;

namespace Finova.Tests.Simulation;

/// <summary>A recipient as its merchant asked for it.</summary>
public sealed record Asked(string Name, long Amount, string Currency)
{
    public string Wallet => Currency == "TZS" ? "+255754000111" : "+256772000111";

    /// <summary>A shilling buys 1.4 UGX less 2 %, which is 1.372, and a cost is rounded up to a shilling.</summary>
    public long CostCents => 100 * (Currency == "TZS" ? Amount : ((Amount * 1000) + 1371) / 1372);
}

/// <summary>Transfers. A collection's bill joins the others, so it is paid, overpaid, refunded and closed as they are.</summary>
public sealed class TransferWorkload
{
    private const string CorrectedWallet = "+255754000222";
    private readonly World _world;
    private readonly Workload _workload;
    private readonly Dictionary<(Tenant, Mode), ObjectId> _senders = [];
    private readonly Dictionary<string, Asked[]> _asked = [];

    public TransferWorkload(World world, Workload workload)
    {
        (_world, _workload) = (world, workload);
        _ = world.Run(on => on.Get<RateTable>()
            .SetAsync(Read<NewRate>(new { From = "TZS", To = "UGX", Mid = "1.4", Margin = 2, MaxAgeHours = 8760 }).Rate(),
                ByStaff.Operation)).Value;
        foreach (var tenant in workload.Tenants)
        {
            foreach (var mode in Enum.GetValues<Mode>()) _senders[(tenant, mode)] = tenant.NewSender(world, mode);
        }
    }

    private Chance Chance => _world.Chance;

    public static NewTransfer Request(MerchantId entity, ObjectId sender, string funding, string memo, IEnumerable<Asked> asked) =>
        Read<NewTransfer>(new
        {
            AppId = App,
            EntityId = entity,
            SenderId = sender,
            Funding = funding,
            Memo = memo,
            Recipients = asked.Select(one =>
                new
                {
                    one.Name,
                    one.Amount,
                    one.Currency,
                    SettlementMethod = "mobile_money",
                    Msisdn = one.Wallet,
                    MobileProvider = "MPESA"
                }),
        });

    public void Send()
    {
        var ((tenant, mode, payee), funding) = (_workload.Someone(), Chance.Pick("balance", "collection"));
        var count = Chance.Of(0.08) ? Transfer.PartSize + 2 : Chance.Pick(1, 2, 3);
        Asked[] asked = [.. Enumerable.Range(0, count)
            .Select(index => new Asked($"Supplier {index}", 1 + Chance.Below(300_000 / count), Chance.Pick("TZS", "TZS", "UGX")))];
        if (funding == "balance" && Chance.Of(0.3)) _workload.Clients.PostOnce(tenant, mode, SendAsync);
        else _workload.Clients.Post(tenant, mode, SendAsync, reply => Fund(reply.GetProperty("alias").GetString()));
        if (Chance.Of(0.2)) _world.Time.After(Chance.Pick(0.2, 1, 3), Cancel);

        async Task<Result<object>> SendAsync(Instance on, Caller caller, string key)
        {
            _asked[key] = asked;
            return (await on.Get<TransferActions>().CreateAsync(caller, Request(payee.Id, _senders[(tenant, mode)], funding, key, asked)))
                .Map(object (reply) => new { reply.Transfer.Id, reply.Transfer.Alias, reply.Transfer.Memo });
        }

        void Fund(string number)
        {
            if (number is null) return;
            var bill = new Issued(tenant, mode, payee, number, asked.Sum(one => one.CostCents));
            _workload.Bills.Add(bill);
            _workload.MaybeClosed.Add(bill);
            for (var payments = Chance.Pick(0, 1, 1, 2); payments > 0; payments--) _workload.Pay(bill);
        }
    }

    public void Cancel() => _workload.WithSome<Transfer>("trf:", (tenant, mode, transfer) => _workload.Clients.Post(tenant, mode,
        async (on, caller, _) => (await on.Get<RecipientActions>().CancelAsync(caller, transfer.Id)).Map(reply => reply.Transfer.Id)));

    public void Correct() => _workload.WithSome<Payout>("rcp:", (tenant, mode, payout) => _workload.Clients.Post(tenant, mode,
        async (on, caller, _) => (await on.Get<RecipientActions>().CorrectAsync(
            caller, payout.Recipient.TransferId, payout.Id, Read<RecipientChanges>(new { Msisdn = CorrectedWallet }))).Map(one => one.Id)),
        payout => payout.HeldIn == LedgerAccount.InTransit);

    public static bool MayBeSentTo(Payout payout, PhoneNumber wallet) =>
        wallet.Value == CorrectedWallet || wallet.Value == (payout.Amount.Currency == Currency.Tzs ? "+255754000111" : "+256772000111");

    /// <summary>
    /// Each transfer has cost its sender exactly what its recipients were paid or are still owed, and holds nothing more.
    /// </summary>
    public void Check(Partition book)
    {
        var (entries, payments) = (_world.Rows<Entry>(book, Entry.Prefix), _world.Rows<Payment>(book, "pay:"));
        var opened = _world.Rows<Payout>(book, "rcp:").ToLookup(payout => payout.Recipient.TransferId);
        Assert.Equal(0, _world.Balance(book, LedgerAccount.Transferring));
        foreach (var transfer in _world.Rows<Transfer>(book, "trf:"))
        {
            var (asked, payouts) = (_asked[transfer.Memo], opened[transfer.Id].ToList());
            Assert.Distinct(payouts.Select(payout => payout.Recipient.Position));
            Assert.True(payouts.Count == asked.Length || transfer.Stopped is not null, $"{transfer.Id} left recipients unopened.");
            Assert.All(payouts, payout => Assert.Equal(
                (asked[payout.Recipient.Position].Amount, asked[payout.Recipient.Position].Currency),
                ((long)payout.Amount.Major, payout.Amount.Currency.Code)));
            Assert.Equal(
                new RecipientCounts(0, payouts.Count(one => one.Status == PayoutStatus.Paid),
                    payouts.Count(one => one.Status == PayoutStatus.Failed)),
                transfer.Counts);

            var cost = payouts.Where(payout => payout.Status is PayoutStatus.Paid or PayoutStatus.Failed)
                .Sum(payout => asked[payout.Recipient.Position].CostCents);
            var own = entries.Where(entry => entry.Reference == transfer.Id.ToString()).ToList();
            var funding = payments.Where(payment => payment.TransferId == transfer.Id).ToList();
            var collected = entries.Where(entry => funding.Any(payment => payment.Sequence == entry.Sequence))
                .Sum(entry => entry.Postings.Cents(LedgerAccount.Transferring));
            Assert.Equal(
                transfer.Funding == Funding.Balance ? (cost, 0) : (0, cost),
                (-own.Sum(entry => entry.Postings.Cents(LedgerAccount.Available)),
                    collected - own.Sum(entry => entry.Postings.Cents(LedgerAccount.Excess))));
            Assert.DoesNotContain(own, entry => entry.Kind == EntryKind.Transfer && entry.Balances.Cents(LedgerAccount.Available) < 0);
            if (transfer.Funding == Funding.Collection && payouts.Count > 0) Assert.Equal(asked.Sum(one => one.CostCents), collected);
        }
    }
}
