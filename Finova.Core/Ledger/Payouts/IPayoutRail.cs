using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

/// <summary>Something that moves money out. No call throws for anything that the other side or the network does.</summary>
public interface IPayoutRail
{
    /// <summary>Stored with each attempt, so that a reference is only ever asked about where it was sent.</summary>
    string Name { get; }

    bool IsConfigured { get; }

    /// <summary>How long it must be left alone after a call that gave no outcome.</summary>
    TimeSpan ShortestWait => TimeSpan.FromMinutes(1);

    /// <summary>A rail pays a reference at most once, however often it is sent.</summary>
    Task<RailAnswer> SubmitAsync(PayoutOrder order);

    Task<RailAnswer> QueryAsync(PayoutOrder order);
}

/// <param name="Destination">Null only for a refund of <paramref name="Origin"/>.</param>
/// <param name="IsResend">Whether the rail may have been sent this reference before.</param>
/// <param name="IsAcknowledged">Whether the rail has ever said that it has this reference.</param>
public sealed record PayoutOrder(
    string Reference, ObjectId PayoutId, PayoutKind Kind, Money Amount, MerchantId? AppId, MerchantId? EntityId, Destination? Destination,
    ChargeOrigin? Origin = null, bool IsResend = false, bool IsAcknowledged = false)
{
    public static PayoutOrder Of(Payout payout) => new(
        payout.Current.Reference, payout.Id, payout.Kind, payout.Amount, payout.AppId, payout.EntityId, payout.Current.Destination,
        payout.Refund?.Origin, payout.Current.Sends > 1, payout.Current.IsAcknowledged);
}

public abstract record RailAnswer
{
    /// <summary>The rail has the reference, and this is what has become of it, in order.</summary>
    public sealed record Has(params PayoutReport[] Reports) : RailAnswer;

    /// <summary>To a submission: refused. To a query: never received.</summary>
    public sealed record HasNot(string Reason) : RailAnswer;

    /// <summary>A time-out, or a reply that says neither.</summary>
    /// <param name="IsAcknowledged">The rail has the reference, but does not itself know the outcome.</param>
    public sealed record Unclear(string Reason, bool IsAcknowledged = false) : RailAnswer;
}

public enum ReportedStatus { Pending, Paid, Failed, Reversed }

/// <summary>What a rail says of a reference, in a callback or in answer to a query.</summary>
public sealed class PayoutReport : Request
{
    private const int MaxReasonLength = 500;

    public required string Reference { get; init; }

    [Description("`pending` is for the answer to a query.")]
    public required ReportedStatus Status { get; init; }

    [MaxLength(MaxReasonLength)]
    public string? ProviderReference { get; init; }

    [MaxLength(MaxReasonLength)]
    public string? Reason { get; init; }

    /// <summary>Only the reference and the status must be right: an outcome is not thrown away over a field that explains it.</summary>
    public static Result<PayoutReport> Read(byte[] body)
    {
        if (!RequestReader.ParseJson(body).IsOk(out var json, out var refusal)) return refusal;
        return RequestReader.Read<PayoutReport>(name =>
            json.TryGetProperty(name, out var value) && value.ToString().Trim() is var text
                ? text.Replace('\0', ' ').AtMost(MaxReasonLength)
                : null);
    }
}
