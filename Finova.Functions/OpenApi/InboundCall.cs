using System.ComponentModel;
using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Functions.OpenApi;

/// <summary>
/// Describes a route that another system calls. Its handler reads the raw body, more leniently than <paramref name="Body"/> says.
/// </summary>
internal sealed record InboundCall(string SecurityScheme, Type Body, string Access)
{
    public static readonly InboundCall Tips =
        new(SecuritySchemes.TipsToken, typeof(TipsNotification), "Needs the aggregator's bearer token, not an API key.");

    public static readonly InboundCall SettlementMachine =
        new(SecuritySchemes.MachineSignature, typeof(PayoutReport), "Needs the settlement machine's signature, not an API key.");

    public static readonly InboundCall Flutterwave = new(SecuritySchemes.FlutterwaveHash, typeof(FlutterwaveNotification),
        "Needs Flutterwave's secret hash, not an API key. Its older flat body and its version 4 body are accepted too.");

    private sealed class FlutterwaveNotification : Request
    {
        [Description("Usually `charge.completed`.")]
        public string? Event { get; init; }

        public required FlutterwaveCharge Data { get; init; }
    }

    private sealed class FlutterwaveCharge : Request
    {
        [Description("The transaction, which Finova verifies with Flutterwave. A number is accepted too.")]
        public string? Id { get; init; }

        [Description("The payment request's `reference`.")]
        public required string TxRef { get; init; }

        [Description("Credits nothing: Flutterwave's answer to the verification decides.")]
        public string? Status { get; init; }
    }

    private sealed class TipsNotification : Request
    {
        [Description("The channel's id for the transaction. Each is booked once.")]
        public required string Transid { get; init; }

        [Description("The Lipa Number that was paid.")]
        public required string Utilityref { get; init; }

        [Description("Required, except in a lookup.")]
        public Amount? Amount { get; init; }

        [Description("The payer. `phone` is accepted too.")]
        public string? Msisdn { get; init; }

        [Description("The paying channel. `channel` is accepted too.")]
        public string? Operator { get; init; }

        [Description("The aggregator's own id, echoed in the reply.")]
        public string? Reference { get; init; }

        [Description("TZS by default.")]
        public string? Currency { get; init; }

        [Description("SUCCESS by default. A failure books nothing.")]
        public string? Result { get; init; }
    }
}
