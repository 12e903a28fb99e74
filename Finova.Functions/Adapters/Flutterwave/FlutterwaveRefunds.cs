using System.Text;
using System.Text.Json;
using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Functions.Adapters;

/// <summary>What came of the one send of a reference. Flutterwave keeps no record of a refund that it refused.</summary>
/// <param name="WasSent">False if Finova gave up before the call.</param>
public sealed record RefundReceipt(string? RefundId, string? Refusal, bool WasSent = true);

/// <summary>
/// Sends a charge back the way it came. Flutterwave's refund call has no idempotency key, so a reference is sent once and never
/// again. Its absence from Flutterwave's list proves nothing: only a refusal that was heard lets the payout fail.
/// </summary>
public sealed class FlutterwaveRefunds(FlutterwaveApi api, Claims claims, CaseQueue cases) : IPayoutRail
{
    public const string RailName = "flutterwave";
    private const string ClaimKind = "flutterwave-refund";

    public string Name => RailName;

    public bool IsConfigured => api.IsConfigured;

    public async Task<RailAnswer> SubmitAsync(PayoutOrder order)
    {
        if (order.IsResend) return await QueryAsync(order);
        var path = $"/transactions/{order.Origin!.TransactionId}";
        // A send into an outage would stay in doubt for good, whereas a refund that was never sent can be retried.
        if (await api.GetAsync($"{path}/verify") is { Worked: false } probe)
            return await RefuseAsync(order, $"It was not sent. {(probe.IsRefusal ? probe.Message : probe.Trouble)}", wasSent: false);

        var reply = await api.PostAsync($"{path}/refund", new()
        {
            ["amount"] = order.Amount.Major,
            ["comments"] = order.Reference,
        });
        if (reply.IsRefusal || reply.IsTurnedAway)
            return await RefuseAsync(order, reply.IsRefusal ? $"Flutterwave refused it: {reply.Message}" : reply.Trouble, wasSent: true);
        if (!reply.Worked || !FlutterwaveApi.IsId(reply.Data.Text("id"))) return new RailAnswer.Unclear(reply.Trouble);
        await claims.ClaimAsync(ClaimKind, order.Reference, new RefundReceipt(reply.Data.Text("id"), null));
        return await ReadAsync(order, reply.Data);
    }

    public async Task<RailAnswer> QueryAsync(PayoutOrder order)
    {
        var receipt = await claims.FindAsync<RefundReceipt>(ClaimKind, order.Reference);
        if (receipt is { WasSent: false }) return new RailAnswer.HasNot(receipt.Refusal!);
        if (receipt?.RefundId is { } id)
        {
            var one = await api.GetAsync($"/refunds/{id}");
            return one.Worked && one.Data.Text("id") == id ? await ReadAsync(order, one.Data) : new RailAnswer.Unclear(one.Trouble);
        }

        var list = await api.GetAsync($"/refunds?id={order.Origin!.TransactionId}");
        if (!list.Worked || list.Data is not { ValueKind: JsonValueKind.Array } refunds) return new RailAnswer.Unclear(list.Trouble);
        var ours = refunds.EnumerateArray().Select(refund => (JsonElement?)refund).FirstOrDefault(refund =>
            (refund.Text("comment") ?? refund.Text("comments"))?.Contains(order.Reference, StringComparison.Ordinal) == true);
        if (ours.Text("id") is { } found && FlutterwaveApi.IsId(found))
        {
            // It may have left the list's first page by the time that it is paid.
            await claims.ClaimAsync(ClaimKind, order.Reference, new RefundReceipt(found, null));
            return await ReadAsync(order, ours);
        }
        return receipt?.Refusal is { } refusal && ours is null
            ? new RailAnswer.HasNot(refusal)
            : new RailAnswer.Unclear(
                $"Flutterwave lists no refund of transaction {order.Origin.TransactionId} with the comment {order.Reference}, " +
                "but it may have made one. Finova will not send it again.");
    }

    private async Task<RailAnswer> RefuseAsync(PayoutOrder order, string reason, bool wasSent)
    {
        await claims.ClaimAsync(ClaimKind, order.Reference, new RefundReceipt(null, reason, wasSent));
        return new RailAnswer.HasNot(reason);
    }

    private async Task<RailAnswer> ReadAsync(PayoutOrder order, JsonElement? refund)
    {
        var (id, status) = (refund.Text("id"), refund.Text("status")?.ToLowerInvariant() ?? "");
        // Plain `completed` means only that the refund has been begun.
        var reported = status == "failed" ? ReportedStatus.Failed
            : status.StartsWith("completed-", StringComparison.Ordinal) && !HasFailedToDisburse(refund) ? ReportedStatus.Paid
            : ReportedStatus.Pending;
        if (reported == ReportedStatus.Pending && HasFailedToDisburse(refund))
        {
            // Flutterwave does not say whether it tries again, so this is no failure that would allow a second refund.
            await cases.ReportAsync(Mode.Live, CaseReason.PayoutContradiction,
                $"Flutterwave took refund {id}, reference {order.Reference}, and says that its disbursement failed.");
        }
        return new RailAnswer.Has(new PayoutReport
        {
            Reference = order.Reference,
            Status = reported,
            ProviderReference = id,
            Reason = reported == ReportedStatus.Failed ? "Flutterwave says that the refund failed." : null,
        });
    }

    /// <summary><c>meta</c> is an object, or JSON in a string.</summary>
    private static bool HasFailedToDisburse(JsonElement? refund) =>
        RequestReader.ParseJson(Encoding.UTF8.GetBytes($"{refund.At("meta")}")).IsOk(out var meta, out _)
        && LooseJson.Text(meta, "disburse_status") == "failed";
}
