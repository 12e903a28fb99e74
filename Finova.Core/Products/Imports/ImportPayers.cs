using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

/// <summary>Finds or makes the customer and the payer account that a row's admission number stands for.</summary>
[Service]
public sealed class ImportPayers(Writer writer, ExternalIds externalIds, PayerFinder finder, PayerActions payers, Stamps stamps)
{
    /// <summary>Warns of each row that will have only a number of its own.</summary>
    public async Task WarnAsync(Realm realm, Entity entity, ImportFile file)
    {
        var lacking = file.Lines.Where(line => line.Outcome == RowOutcome.Waiting).Select(line => line.Good!)
            .Where(row => row.Admission is null || row.Phone is null).ToList();
        var known = await externalIds.FindAllAsync(
            realm, Customer.Kind, [.. lacking.Where(row => row.Admission is not null).Select(row => ExternalIdOf(entity, row))]);
        file.Warnings.AddRange(lacking.Where(row => row.Admission is null || !known.ContainsKey(ExternalIdOf(entity, row))).Select(row =>
            row.Note(null, $"Without {(row.Admission is null ? "an admission number" : "a phone")}, this row gets no standing number.")));
    }

    /// <summary>Gives the line with its standing number, if it can have one.</summary>
    public async Task<Result<ImportLine>> OpenAsync(Realm realm, Entity entity, ImportLine line)
    {
        if (line is not { Outcome: RowOutcome.Waiting, Good: { Admission: not null } row }) return line;
        if ((await FindAsync(realm, entity, row) ?? await MakeAsync(realm, entity, row)) is not { } customer) return line;
        return (await payers.OpenAsync(realm, entity, customer))
            .Map(opened => line with { CustomerId = customer.Id, StandingAlias = opened.Payer.Number });
    }

    /// <summary>Two schools of one account may both have a pupil 001.</summary>
    private static string ExternalIdOf(Entity entity, ImportRow row) => $"{entity.Id}/{NearMisses.Plain(row.Admission!)}";

    /// <summary>One whom the merchant gave the bare admission number counts too, if more than that ties them to the row.</summary>
    private async Task<Customer?> FindAsync(Realm realm, Entity entity, ImportRow row)
    {
        if (await externalIds.FindAsync<Customer>(realm, Customer.Kind, ExternalIdOf(entity, row)) is { } own) return own;
        return await externalIds.FindAsync<Customer>(realm, Customer.Kind, row.Admission!) is { } bare
            && (bare.Contact.Phone == row.Phone || NearMisses.Plain(bare.Contact.Name) == NearMisses.Plain(row.Name)
                || (await finder.FindAsync(realm, PayerAccount.IdOf(entity.Id.Key, bare.Id))).Refusal is null)
            ? bare
            : null;
    }

    private async Task<Customer?> MakeAsync(Realm realm, Entity entity, ImportRow row)
    {
        if (row.Phone is null) return null;
        var (book, externalId) = (BookId.Customers(realm), ExternalIdOf(entity, row));
        var id = await externalIds.ClaimAsync(realm, externalId, new ObjectId(Customer.Kind, book.Key, stamps.Next()));
        var made = new Customer(id, realm, new(row.Name, row.Phone, null, null), Metadata.Empty) { ExternalId = externalId };
        return (await writer.WriteAsync<Customer>(
            book.Partition, async transaction =>
                await transaction.ReadAsync<Customer>(id.RowKey) ?? transaction.Save(null, made), id.RowKey)).Value;
    }
}
