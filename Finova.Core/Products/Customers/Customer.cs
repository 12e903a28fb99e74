using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

/// <summary>Who is billed. An invoice keeps its own copy, so that a later change alters no document.</summary>
public sealed record Contact(string Name, PhoneNumber Phone, Email? Email, Tin? Tin);

/// <summary>Someone whom a merchant bills, or who sends a transfer. Customers belong to an account and mode, not to an entity.</summary>
public sealed record Customer(ObjectId Id, Realm Realm, Contact Contact, Metadata Metadata) : IListed
{
    public const string Kind = "cus";

    public string? ExternalId { get; init; }
    public Papers Papers { get; init; } = new();

    /// <summary>It matters only for a sender of live transfers.</summary>
    public KycStatus KycStatus { get; init; }

    public string? KycReason { get; init; }

    /// <summary>Only an approval clears it, so a new address or document does not get round a rejection.</summary>
    public bool WasRejected { get; init; }

    public IReadOnlyList<KycDocument> Documents { get; init; } = [];
    public DateTimeOffset? PendingSince { get; init; }
    public int TimesQueued { get; init; }

    /// <summary>Counts changes to who they are, so that staff approve exactly what they were shown.</summary>
    public int IdentityRevision { get; init; }

    public Stamp Stamp => Id.Stamp;
    public bool AwaitsReview => Realm.IsLive && KycStatus == KycStatus.Pending && Documents.Count > 0;

    public CustomerView View() => new(
        Id, Contact.Name, Contact.Phone, Contact.Email, Contact.Tin, Papers.IdType, Papers.IdNumber, Papers.Address, KycStatus, KycReason,
        [.. Documents.Select(document => new CustomerDocumentView(document.Item, document.FileName, document.UploadedAt))],
        ExternalId, Metadata, Realm.IsLive, Stamp.At);

    public CustomerReply Reply() => new(View());
}

public enum IdType { NationalId, Passport, DrivingLicence, VoterId, BusinessRegistration }

public enum DocumentKind { Identity, Address, SourceOfFunds, Other }

/// <summary>What staff check a sender's documents against, besides their name, phone and TIN.</summary>
public sealed record Papers(IdType? IdType = null, string? IdNumber = null, string? Address = null);
