using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Finova.Core.Foundation;

namespace Finova.Core.Ledger;

public sealed class ExcessApplication : Request, IBillChoice
{
    [Description("An open bill of the same entity. Give this or `invoice_id`.")]
    public LipaNumber? Alias { get; init; }

    public ObjectId? InvoiceId { get; init; }

    [Description("By default, as much as that bill takes.")]
    public Amount? Amount { get; init; }
}

public sealed class PaymentMove : Request, IBillChoice
{
    [Description("An open bill of the same entity. Give this or `invoice_id`.")]
    public LipaNumber? Alias { get; init; }

    public ObjectId? InvoiceId { get; init; }

    [MaxLength(500)] public required string Reason { get; init; }
}

public sealed class Reversal : Request
{
    [MaxLength(500)] public required string Reason { get; init; }
}
