using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

public sealed record CallbackReply(bool Received);

/// <summary>Takes in what the settlement machine says. It is stored in the book before the machine is answered.</summary>
[Service]
public sealed class PayoutCallbacks(
    Writer writer, PayoutRecorder recorder, PayoutLog log, CaseQueue cases, Settings settings, Clock clock)
{
    public async Task<Result<CallbackReply>> ReceiveAsync(string? signature, byte[] body)
    {
        if (Signature.Verify(signature, body, settings.SettlementMachine.Secrets, clock.RealNow) is { } forged) return forged;
        if (!PayoutReport.Read(body).IsOk(out var report, out var refusal)) return refusal;
        if (await log.FindOwnerAsync(report.Reference) is not { } owner)
        {
            await cases.ReportAsync(
                Mode.Live, CaseReason.UnknownPayoutReference, $"Reference {report.Reference} was reported {report.Status.Name()}.", body);
            return new CallbackReply(true);
        }
        await writer.ChangeAsync(owner.Partition, async transaction =>
        {
            var payout = (await transaction.ReadAsync<Payout>(owner.Key))!;
            await recorder.UpdateAsync(transaction, payout, PayoutRecorder.ApplyReport(transaction, payout, report));
        }, owner.Key);
        return new CallbackReply(true);
    }
}
