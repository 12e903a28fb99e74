using System.Numerics;
using System.Security.Cryptography;
using System.Text;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Tests.Simulation;

/// <summary>Compares what is stored, once all is quiet, with what the clients, the receivers and the machine saw.</summary>
public sealed class Invariants(World world, Workload workload)
{
    /// <summary>The longest that the simulated network can take between a payout's last look at KYC and its sending.</summary>
    private static readonly TimeSpan SendLag = TimeSpan.FromSeconds(20);

    private readonly List<(BookId Book, Payment Payment)> _payments =
        [.. world.Books().SelectMany(book => world.Rows<Payment>(book, "pay:").Select(payment => (BookId.Restore(book.Key), payment)))];

    public void Check()
    {
        Assert.True(world.Log.Bugs.Count == 0, $"{world.Log.Bugs.FirstOrDefault()}");
        EachAcknowledgedNotificationIsBookedOnce();
        foreach (var book in world.Books()) BookChecks.Check(world, book);
        EachBillHasItsOwnPaymentsAndOneFee();
        foreach (var bill in workload.Bills) BillChecks.Check(world, bill);
        foreach (var book in world.Books()) workload.Transfers.Check(book);
        EachWebhookEndsAndGoesOnlyToItsOwner();
        EachChangeIsOneEvent();
        NothingIsPaidTwiceOrWithoutApproval();
        OneKeyMakesAtMostOneObject();
        CashChecks.Check(world, workload);
        NoSecretIsInClear();
        ListsAreWholeAndRevokedKeysAreDead();
    }

    private void EachAcknowledgedNotificationIsBookedOnce()
    {
        var suspended = Enum.GetValues<Mode>()
            .SelectMany(mode => world.Rows<ExceptionCase>(BookId.Suspense(mode).Partition, "case:").Select(one => (mode, one))).ToList();
        suspended.RemoveAll(found => found.one.Reason is CaseReason.PushMatchedByGuess or CaseReason.PayoutContradiction);
        // Faults can make work look stuck for a while. Such a case must have closed by itself.
        suspended.RemoveAll(found => found.one is { Reason: CaseReason.StuckJob or CaseReason.PoisonMessage, Resolution: not null });
        Assert.DoesNotContain(suspended, found => found.one.Held is null);
        // A push may be booked from its notification or from a poll, so what was charged is checked against the providers.
        var others = _payments.Select(found => found.Payment).Where(payment => !IsFromTips(payment)).ToList();
        workload.Requests.Check(others.Where(payment => !payment.IsManual).ToLookup(payment => payment.Number.Value));
        var booked = _payments.Where(found => IsFromTips(found.Payment))
            .Select(found => new Sent(found.Book.Realm.Mode, found.Payment.Remittance.Transid, found.Payment.Number.Value,
            found.Payment.Amount.Minor / 100, true)).ToList();
        List<Sent> kept = [.. booked, .. suspended.Select(found =>
            new Sent(found.mode, found.one.Remittance.Transid, found.one.Remittance.Number, found.one.Held.Minor / 100, true))];
        Assert.Distinct(booked.Select(sent => (sent.Mode, sent.Transid)));
        Assert.Distinct(kept);
        Assert.Empty(workload.Clients.Acknowledged.Where(sent => sent is { IsSuccess: true, Phone: Sent.UsualPhone }).Except(kept));
        Assert.Empty(kept.Except(workload.Clients.Notified));
        Assert.Equal(kept.Sum(sent => sent.Shillings * 100) + others.Sum(payment => payment.Amount.Minor),
            world.Books().Sum(book => -world.Balance(book, LedgerAccount.Received)));

        // Money waits for staff only if its number is unknown, or its transid was used for something else.
        Assert.All(kept.Except(booked), sent => Assert.True(
            !workload.Bills.Any(bill => (bill.Mode, bill.Number) == (sent.Mode, sent.Number))
                || kept.Count(other => (other.Mode, other.Transid) == (sent.Mode, sent.Transid)) > 1));
    }

    private static bool IsFromTips(Payment payment) => payment.Remittance.Phone?.Digits == Sent.UsualPhone;

    private void EachBillHasItsOwnPaymentsAndOneFee()
    {
        Assert.Distinct(workload.Bills.Select(bill => bill.Number));
        foreach (var (book, payment) in _payments)
            Assert.Equal(workload.Bills.Single(bill => bill.Number == payment.Number.Value).Book, book);
        foreach (var bill in workload.Bills)
        {
            var stored = world.Rows<Bill>(bill.Book.Partition, "bill:").Single(one => one.Number.Value == bill.Number);
            var payments = _payments.Select(found => found.Payment).Where(payment => payment.Number.Value == bill.Number).ToList();
            var (total, paid) = (bill.TotalShillings * 100, stored.AmountPaid.Minor);
            Assert.Equal(total, stored.Total.Minor);
            // A bill that a refund has reopened is checked with the other corrections.
            if (stored.Manual is not null && world.Rows<BillNote>(bill.Book.Partition, $"note:{stored.Stamp}:").Count > 0) continue;
            if (payments.Any(payment => payment.IsManual))
            {
                // Whatever was waived, a paid bill has given its entity exactly its amount, and Finova no more than the fee.
                var toEntity = payments.Where(payment => payment.IsManual).Sum(payment => payment.Amount.Minor)
                    + world.Rows<Entry>(bill.Book.Partition, Entry.Prefix)
                        .Where(entry => payments.Any(one => one.Sequence == entry.Sequence))
                        .Sum(entry => entry.Postings.Cents(LedgerAccount.Available));
                Assert.InRange(toEntity, stored.AmountDue.IsZero ? bill.MerchantCents : 0, bill.MerchantCents + 99);
                Assert.InRange(paid - Math.Min(toEntity, bill.MerchantCents), 0, total - bill.MerchantCents);
                continue;
            }
            if (!workload.MaybeClosed.Contains(bill)) Assert.Equal(Math.Min(total, payments.Sum(payment => payment.Amount.Minor)), paid);
            var entries = world.Rows<Entry>(bill.Book.Partition, Entry.Prefix)
                .Where(entry => payments.Any(payment => payment.Sequence == entry.Sequence));
            Assert.Equal((long)(new BigInteger(paid) * bill.MerchantCents / total),
                entries.Sum(entry =>
                    entry.Postings.Cents(stored.TransferId is null ? LedgerAccount.Available : LedgerAccount.Transferring)));
        }
        foreach (var book in world.Books())
        {
            // A merchant may never learn the outcome of a request without a key. That it made at most one is checked apart.
            var keyless = world.Rows<Chargeback>(book, "cb:")
                .Where(one => workload.Clients.Posts.Any(post => post.Key == one.Reason && !post.IsRepeatable));
            Assert.Equal(
                workload.Chargebacks.Where(one => one.Book.Partition == book).Sum(one => one.Cents) + keyless.Sum(one => one.Amount.Minor),
                world.Balance(book, LedgerAccount.ChargedBack));
        }
    }

    private void EachWebhookEndsAndGoesOnlyToItsOwner()
    {
        var webhooks = world.Rows<Webhook>(Table.Books, "webhook:").ToDictionary(webhook => webhook.Id);
        var seen = world.Receivers.Seen.ToLookup(delivery => delivery.Json.GetProperty("webhook_id").GetInt64());
        Assert.Equal(_payments.Count, webhooks.Values.Count(webhook => webhook.EndpointId is null));
        Assert.All(seen, deliveries => Assert.Contains(deliveries.Key, webhooks));
        foreach (var (book, payment) in _payments)
        {
            var (webhook, mode, tenant) =
                (webhooks[payment.WebhookId], book.Realm.Mode, workload.Tenants.Single(one => one.Account == book.Realm.Account));
            var secrets = tenant.Secrets.Where(secret => secret.Mode == mode).Select(secret => secret.Text).ToList();
            Assert.True(webhook.Status switch
            {
                WebhookStatus.Delivered => seen[webhook.Id].Any(delivery => delivery.WasAccepted),
                WebhookStatus.Failed => webhook.AttemptsInRound == 6,
                WebhookStatus.Skipped => secrets.Count == 0,
                _ => false,
            }, $"Webhook {webhook.Id} is {webhook.Status}.");
            foreach (var delivery in seen[webhook.Id])
            {
                Assert.Equal(($"https://{tenant.Name}.example/{(mode == Mode.Live ? "live" : "test")}", webhook.Body),
                    (delivery.Url.ToString(), delivery.Body));
                Assert.Equal(payment.Remittance.Transid, delivery.Json.GetProperty("transid").GetString());
                var signed = Encoding.UTF8.GetBytes($"{delivery.Signature.Split(',')[0][2..]}.{delivery.Body}");
                Assert.Contains(secrets, secret =>
                    delivery.Signature.Contains(Convert.ToHexStringLower(HMACSHA256.HashData(Encoding.UTF8.GetBytes(secret), signed))));
            }
        }
    }

    private void EachChangeIsOneEvent()
    {
        var events = world.Rows<Webhook>(Table.Books, "webhook:").Where(webhook => webhook.EndpointId is not null).ToList();
        var subscribed = workload.EndpointSecret is null ? null : new Realm(workload.Tenants[0].Account, Mode.Live);
        var entries = world.Books().Where(book => BookId.Restore(book.Key).Realm == subscribed)
            .SelectMany(book => world.Rows<Entry>(book, Entry.Prefix));
        Assert.Equal(
            entries.Where(entry => entry.Kind is EntryKind.Payment or EntryKind.ManualPayment or EntryKind.TransferFunding
                || (entry.Kind == EntryKind.PayoutPaid && entry.Reference.StartsWith("stl_", StringComparison.Ordinal)))
                .Select(entry => entry.Reference).Order(),
            events.Select(webhook => System.Text.Json.JsonElement.Parse(webhook.Body).GetProperty("object").GetProperty("id").GetString())
                .Order());
        Assert.DoesNotContain(events, webhook => webhook.Status == WebhookStatus.Pending);
    }

    private void NothingIsPaidTwiceOrWithoutApproval()
    {
        var payouts = world.Books().SelectMany(world.Payouts).ToDictionary(payout => payout.Id);
        var paid = world.Machine.Accepted.Values.Where(one => one.Status == ReportedStatus.Paid).Select(one => one.Order).ToList();
        Assert.Distinct(world.Machine.Accepted.Values.Where(one => one.Status != ReportedStatus.Failed).Select(one => one.Order.PayoutId));
        Assert.Equal(
            payouts.Values.Where(payout => payout.Realm.IsLive && payout.Status == PayoutStatus.Paid)
                .Select(payout => (payout.Id.ToString(), payout.Amount.Minor)).Order(),
            paid.Select(order => (order.PayoutId.ToString(), order.Amount.Minor)).Order());
        Assert.DoesNotContain(payouts.Values, payout => payout.IsOpen || payout.IsFrozen);
        foreach (var (order, at, wasLogged) in world.Machine.Sent)
        {
            Assert.True(wasLogged && payouts[order.PayoutId].Realm.IsLive, $"{order.Reference} was sent unlogged, or from test mode.");
            var history = world.EntityHistory.Where(version => version.Entity.Id == order.EntityId && version.At <= at).ToList();
            var recent = history.Skip(history.FindLastIndex(version => version.At <= at - SendLag)).Select(version => version.Entity);
            var (payout, wallet) = (payouts[order.PayoutId], order.Destination.Msisdn);
            Assert.Contains(recent, entity => entity.KycStatus == KycStatus.Approved && payout.Kind switch
            {
                PayoutKind.Refund => wallet == (_payments.Single(found => found.Payment.Id == payout.Refund.PaymentId)
                    .Payment.Remittance.Phone ?? Workload.FoundWallet),
                PayoutKind.Transfer => TransferWorkload.MayBeSentTo(payout, wallet),
                _ => wallet == entity.Facts.Destination.Msisdn,
            });
            // A settlement that the machine says it never got may be sent again to a newly approved destination.
            Assert.DoesNotContain(world.Machine.Sent, other =>
                payout.Batch is null && other.Order.Reference == order.Reference && other.Order.Destination != order.Destination);
        }
    }

    private void OneKeyMakesAtMostOneObject()
    {
        string[] kinds = ["bill:", "stl:", "ref:", "cb:", "key:", "preq:", "trf:"];
        var objects = world.Store.Partitions().Where(partition => partition.Table is Table.Books or Table.Accounts)
            .SelectMany(world.Store.Rows)
            .Where(row => kinds.Any(kind => row.Key.StartsWith(kind, StringComparison.Ordinal)))
            .Where(row => !row.Key.StartsWith("bill:", StringComparison.Ordinal) || row.As<Bill>().TransferId is null).ToList();
        foreach (var post in workload.Clients.Posts)
        {
            var successes = post.Replies.Where(reply => reply.IsSuccess).Select(reply => Encoding.UTF8.GetString(reply.Body)).ToList();
            // What a cap leaves over goes into further batches, which carry the first one's metadata.
            var made = objects.Where(row => row.Json.Contains(post.Key))
                .Count(row => !row.Key.StartsWith("stl:", StringComparison.Ordinal) || !FollowsACappedBatch(row.As<Payout>()));
            Assert.True(made <= (post.IsRepeatable ? Math.Min(1, successes.Count) : 1),
                $"{post.Key} had {successes.Count} successes, and made {made} objects.");
            if (successes is [var first, ..] && first.Contains(post.Key) && !first.Contains("is_manual"))
                Assert.Contains(objects, row => row.Json.Contains(post.Key));
            Assert.True(_payments.Count(found => found.Payment.Remittance.Reference == post.Key) <= Math.Min(1, successes.Count));
            // A request may move on between two tries that both reach it. It is still the one object.
            Assert.True(successes.DistinctBy(reply => reply.Contains("next_action") ? reply[..45] : reply).Count() <= 1,
                $"{post.Key} got different replies: {string.Join('\n', successes)}");
        }
        Assert.Distinct(world.Books().SelectMany(book => world.Rows<Bill>(book, "bill:").Where(bill => bill.ExternalId is not null)
            .Select(bill => (BookId.Restore(book.Key).Realm, bill.ExternalId))));

        static bool FollowsACappedBatch(Payout payout) => payout.Batch.Last < payout.Batch.First;
    }

    private void NoSecretIsInClear()
    {
        var secrets = world.Vault.Values.Concat(workload.Tenants.SelectMany(tenant => tenant.Keys.Values).Concat(workload.RevokedKeys)
            .Select(key => key.Split('.')[1]));
        var clear = string.Join('\n', world.Store.Partitions().SelectMany(world.Store.Rows).Select(row => row.Json).Concat(world.Log.Lines)
            .Concat(world.Blobs.Values.Select(Encoding.UTF8.GetString)))
            .Replace("\\u002B", "+");
        Assert.DoesNotContain(secrets.Append(Machine.Secret), clear.Contains);
    }

    private void ListsAreWholeAndRevokedKeysAreDead()
    {
        foreach (var realm in _payments.GroupBy(found => found.Book.Realm))
        {
            var (query, listed) = (new PaymentQuery { Limit = 7 }, new List<ObjectId>());
            do
            {
                var page = world.Run(on => on.Get<PaymentFinder>().ListAsync(realm.Key, query));
                listed.AddRange(page.Data.Select(payment => payment.Id));
                query.Cursor = page.NextCursor is null ? null : Cursor.Restore(page.NextCursor);
            }
            while (query.Cursor is not null);
            Assert.Equal(realm.Select(found => found.Payment.Id).OrderByDescending(id => id.Stamp.Value, StringComparer.Ordinal), listed);
        }
        foreach (var key in workload.RevokedKeys)
            Assert.NotNull(world.Run(on => on.Get<KeyAuthenticator>().AuthenticateAsync(KeyText.Parse(key).Value)).Refusal);
    }
}
