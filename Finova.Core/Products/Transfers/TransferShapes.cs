using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

public class QuotedRecipient : DestinationFields
{
    [Description("Exactly what they get.")]
    public required Amount Amount { get; init; }

    public required Currency Currency { get; init; }
    public string? Name { get; init; }
    public Metadata? Metadata { get; init; }

    protected internal override void Check(Problems problems)
    {
        if (Amount is not null && Currency is not null) problems.Take(nameof(Amount), Amount.PayableIn(Currency));
    }
}

public sealed class NewRecipient : QuotedRecipient
{
    protected internal override void Check(Problems problems)
    {
        base.Check(problems);
        if (Name is null) problems.Add(nameof(Name), "is required");
        DestinationOver(null, problems);
    }
}

/// <summary>Whom a failed recipient is to be paid as, when it is tried again. Its amount cannot change.</summary>
public sealed class RecipientChanges : DestinationFields
{
    [NotClearable] public string? Name { get; init; }
}

public abstract class TransferFields : Request
{
    public const int MaxRecipients = 1000;

    [Description("What the sender pays in. The default is the entity's, which is the only choice with `balance`.")]
    public Currency? Currency { get; init; }

    [MaxLength(500)] public string? Memo { get; init; }

    [MaxLength(255), Description("Unique in your account and mode. A repeat gets 409 with the existing transfer.")]
    public string? ExternalId { get; init; }

    public Metadata? Metadata { get; init; }
}

public sealed class NewTransfer : TransferFields
{
    public required MerchantId AppId { get; init; }
    public required MerchantId EntityId { get; init; }

    [Description("A customer.")]
    public required ObjectId SenderId { get; init; }

    public required Funding Funding { get; init; }
    [MaxLength(MaxRecipients)] public required NewRecipient[] Recipients { get; init; }
}

/// <summary>Takes all that a transfer does, so that one body can be quoted and then sent.</summary>
public sealed class NewQuote : TransferFields
{
    public MerchantId? AppId { get; init; }

    [Description("Gives the default currency, and the fee of a `collection`.")]
    public MerchantId? EntityId { get; init; }

    public ObjectId? SenderId { get; init; }
    public Funding? Funding { get; init; }
    [MaxLength(MaxRecipients)] public required QuotedRecipient[] Recipients { get; init; }

    public static NewQuote For(NewTransfer transfer) => new()
    {
        EntityId = transfer.EntityId,
        Funding = transfer.Funding,
        Currency = transfer.Currency,
        Recipients = [.. transfer.Recipients],
    };

    protected internal override void Check(Problems problems)
    {
        if (Currency is null && EntityId is null) problems.Add(nameof(Currency), "is required, unless entity_id is given");
    }
}

public sealed class TransferQuery : PageQuery
{
    public MerchantId? EntityId { get; init; }
    public ObjectId? SenderId { get; init; }
    public TransferStatus? Status { get; init; }
    [MaxLength(255)] public string? ExternalId { get; init; }
}
