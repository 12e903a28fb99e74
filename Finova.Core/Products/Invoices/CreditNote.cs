using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Finova.Core.Foundation;

namespace Finova.Core.Products;

/// <summary>Takes an amount off an invoice that is out. The invoice keeps its lines.</summary>
/// <param name="Number">Its own, without gaps in its book.</param>
public sealed record CreditNote(ObjectId Id, string Number, ObjectId InvoiceId, IReadOnlyList<TaxGroup> Groups, string Reason) : IListed
{
    public const string Kind = "cn";

    public Stamp Stamp => Id.Stamp;

    public Money Amount => Money.Sum(Groups.Select(group => group.Gross), Groups[0].Net.Currency);

    public CreditNoteView View(Realm realm) => new(
        Id, Number, InvoiceId, Amount.Text,
        [.. Groups.Select(group => new TaxGroupView(group.Code, group.Rate, group.Net.Text, group.Tax.Text))],
        Amount.Currency, Reason, realm.IsLive, Stamp.At);
}

public sealed class NewCreditNote : Request
{
    [Description("With its tax, and without Finova's fee. By default, all that is unpaid.")]
    public Amount? Amount { get; init; }

    [Description("Needed only to credit part of an invoice that has several.")]
    public TaxCode? TaxCode { get; init; }

    [MaxLength(500)] public required string Reason { get; init; }
}

public sealed record CreditNoteView(
    ObjectId Id, string Number, ObjectId InvoiceId, string Amount, IReadOnlyList<TaxGroupView> Taxes, Currency Currency, string Reason,
    bool Livemode, DateTimeOffset CreatedAt);

public sealed record CreditNoteReply(CreditNoteView CreditNote);
