using Finova.Core.Foundation;

namespace Finova.Core.Ledger;

/// <summary>The fields in which a request names an existing bill.</summary>
public interface IBillChoice
{
    LipaNumber? Alias { get; }

    ObjectId? InvoiceId { get; }
}
