using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

public sealed class ItemFields : Request
{
    public required string Description { get; init; }
    public required Quantity Quantity { get; init; }
    [Description("Negative for a discount. Each tax code's lines must not add up to less than zero.")]
    public required LinePrice UnitPrice { get; init; }

    [Description("TRA's group: `A` is the standard rate, `B` special, `C` zero-rated, `D` special relief and `E` exempt.")]
    public required TaxCode TaxCode { get; init; }
}

/// <summary>The fields in which an invoice or a subscription gives its <see cref="InvoiceContent"/>.</summary>
public abstract class ContentFields : Request
{
    public const int MaxItems = 100;

    [Description("Give this or `customer_id`.")]
    public ContactFields? Customer { get; init; }

    public ObjectId? CustomerId { get; init; }

    [NotClearable, Description("The default is false: tax is added.")]
    public bool? PricesIncludeTax { get; init; }

    [NotClearable, Description("Of its messages, and the one that its page opens in. The default is `sw`.")]
    public Language? Language { get; init; }

    [MaxLength(500), Description("Shown to the customer.")]
    public string? Note { get; init; }

    [Description("By default, its entity's when the invoice is sent.")]
    public FeeBearer? FeeBearer { get; init; }

    public Metadata? Metadata { get; init; }

    protected internal override void Check(Problems problems)
    {
        if (Customer is not null && CustomerId is not null) problems.Add(nameof(CustomerId), "does not go with customer");
        if (this is not InvoiceChanges && Customer is null && CustomerId is null && !problems.Has(nameof(CustomerId)))
            problems.Add(nameof(Customer), "is required, unless customer_id is given");
    }
}

public sealed class NewInvoice : ContentFields
{
    public required MerchantId AppId { get; init; }
    public required MerchantId EntityId { get; init; }
    [MaxLength(MaxItems)] public required ItemFields[] Items { get; init; }

    [Description("The last day to pay. After it the invoice is overdue, and can still be paid.")]
    public DateOnly? DueOn { get; init; }

    [MaxLength(255), Description("Unique in your account and mode. A repeat gets 409 with the existing invoice.")]
    public string? ExternalId { get; init; }
}

public sealed class InvoiceChanges : ContentFields
{
    [NotClearable, MaxLength(MaxItems), Description("Replaces all of the lines.")]
    public ItemFields[]? Items { get; init; }

    public DateOnly? DueOn { get; init; }
}

public sealed class InvoiceSending : Request
{
    [Description("With `none`, you give the customer the link yourself.")]
    public required MessageChannel Channel { get; init; }
}

public sealed class InvoiceVoiding : Request
{
    [MaxLength(500)] public required string Reason { get; init; }
}

public sealed class InvoiceDeferral : Request
{
    [Description("The new last day to pay.")]
    public required DateOnly DueOn { get; init; }

    [MaxLength(500)] public string? Reason { get; init; }
}

public sealed class InvoiceQuery : PageQuery
{
    public MerchantId? EntityId { get; init; }
    public InvoiceStatus? Status { get; init; }
    public bool? IsOverdue { get; init; }
    public ObjectId? CustomerId { get; init; }
    public ObjectId? SubscriptionId { get; init; }
    [MaxLength(255)] public string? ExternalId { get; init; }
}
