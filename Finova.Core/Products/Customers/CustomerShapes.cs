using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

public class ContactFields : Request
{
    public required string Name { get; init; }
    public required PhoneNumber Phone { get; init; }
    public Email? Email { get; init; }
    public Tin? Tin { get; init; }

    internal Contact Contact => new(Name, Phone, Email, Tin);
}

/// <summary>The fields that both a new customer and an update may give.</summary>
public abstract class CustomerFields : Request
{
    public Email? Email { get; init; }
    public Tin? Tin { get; init; }
    public IdType? IdType { get; init; }
    [MaxLength(60)] public string? IdNumber { get; init; }
    [MaxLength(500)] public string? Address { get; init; }
    public Metadata? Metadata { get; init; }

    internal Customer ApplyTo(Customer customer, string? name, PhoneNumber? phone) => customer with
    {
        Contact = new(
            name ?? customer.Contact.Name, phone ?? customer.Contact.Phone,
            Or(nameof(Email), Email, customer.Contact.Email), Or(nameof(Tin), Tin, customer.Contact.Tin)),
        Papers = new(
            Or(nameof(IdType), IdType, customer.Papers.IdType), Or(nameof(IdNumber), IdNumber, customer.Papers.IdNumber),
            Or(nameof(Address), Address, customer.Papers.Address)),
        Metadata = Or(nameof(Metadata), Metadata, customer.Metadata) ?? Metadata.Empty,
    };
}

public sealed class NewCustomer : CustomerFields
{
    public required string Name { get; init; }
    public required PhoneNumber Phone { get; init; }

    [MaxLength(255), Description("Unique in your account and mode. A repeat updates that customer, and answers 200.")]
    public string? ExternalId { get; init; }
}

public sealed class CustomerChanges : CustomerFields
{
    [NotClearable] public string? Name { get; init; }
    [NotClearable] public PhoneNumber? Phone { get; init; }
}

public sealed class CustomerQuery : PageQuery
{
    [Description("Any part of it, in any case.")]
    public string? Name { get; init; }

    public PhoneNumber? Phone { get; init; }
    [MaxLength(255)] public string? ExternalId { get; init; }
}

public sealed class DocumentOptions : Request
{
    [Description("The default is `identity`.")]
    public DocumentKind? Kind { get; init; }

    public string? FileName { get; init; }
}

public sealed record CustomerDocumentView(string Kind, string FileName, DateTimeOffset CreatedAt);

public sealed record CustomerView(
    ObjectId Id, string Name, PhoneNumber Phone, Email? Email, Tin? Tin, IdType? IdType, string? IdNumber, string? Address,
    KycStatus KycStatus, string? KycReason, IReadOnlyList<CustomerDocumentView> Documents, string? ExternalId, Metadata Metadata,
    bool Livemode,
    DateTimeOffset CreatedAt);

public sealed record CustomerReply(CustomerView Customer);
