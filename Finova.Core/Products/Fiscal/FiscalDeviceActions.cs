using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

/// <summary>Registers an entity with TRA, in one mode. Registering again renews its certificate, and keeps its counters.</summary>
[Service]
public sealed class FiscalDeviceActions(
    IStore store, Writer writer, Claims claims, SecretCache secrets, BillActions issuer, EntityActions entities, TraServices services,
    Entropy entropy, Clock clock)
{
    public async Task<Result<FiscalDeviceReply>> GetAsync(Realm realm, MerchantId app, MerchantId id) =>
        !(await entities.FindAsync(realm, id, app)).IsOk(out var entity, out var refusal) ? refusal
        : await store.ReadAsync<FiscalDevice>(BookId.Of(realm, id).Partition, FiscalDevice.RowKey) is { } device
            ? FiscalDeviceView.ReplyOf(device, entity.Id, realm)
            : Refusal.NotFound("TRA registration");

    public async Task<Result<FiscalDeviceReply>> RegisterAsync(Caller caller, MerchantId app, MerchantId id, NewFiscalDevice request)
    {
        var (realm, book, isSimulated) = (caller.Realm, BookId.Of(caller.Realm, id), services.IsSimulated(caller.Realm));
        if (!(await issuer.PayeeAsync(realm, app, id, collects: false)).IsOk(out var entity, out var refusal)) return refusal;
        if (Check(entity, request, isSimulated) is { } bad) return bad;
        if (services.For(isSimulated) is not { } tra)
            return Refusal.Invalid("provider_not_configured", "This Finova is not set up for TRA yet.");
        var key = FiscalKey.None;
        if (request.Pfx is not null && !FiscalKey.Read(request.Pfx, request.PfxPassword, clock.Now).IsOk(out key, out refusal))
            return refusal;

        var element = FiscalXml.Registration(request.Tin, request.CertKey);
        if (!(await tra.RegisterAsync(FiscalXml.Envelope(element, key.Sign(element)), key.Serial)).IsOk(out var answer, out refusal))
            return refusal;
        // A device has one counter, so two books that shared it would each use every number.
        if (!isSimulated && await claims.ClaimAsync("device", answer.Registration.RegId, book) != book)
            return Refusal.BadField("cert_key", "is in use by another entity, and each needs its own from TRA");
        var keyName = $"tra-{entropy.Text(24)}";
        await secrets.WriteAsync(keyName, Stored.Json(key with { Login = answer.Login }));

        var saved = await writer.WriteOnceAsync<FiscalDevice>(book.Partition, caller.Operation, async transaction =>
        {
            var old = await transaction.ReadAsync<FiscalDevice>(FiscalDevice.RowKey);
            var fresh = new FiscalDevice(
                request.Tin, request.CertKey, answer.Registration, keyName, key.ValidUntil, isSimulated, transaction.Now,
                Math.Max(1, answer.Registration.NextCounter), FiscalDay.Empty(EastAfrica.DayOf(transaction.Now)), Money.Zero(Currency.Tzs));
            if (old is null) FiscalQueue.PlanClosing(transaction);
            else transaction.Start(new UploadFiscal(null));
            if (!Replace(old, fresh).IsOk(out var device, out var refused)) return refused;
            transaction.Put(FiscalDevice.RowKey, device);
            return device;
        });
        return saved.Map(device => FiscalDeviceView.ReplyOf(device, entity.Id, realm));
    }

    private static Refusal? Check(Entity entity, NewFiscalDevice request, bool isSimulated) =>
        entity.PayoutCurrency != Currency.Tzs ? Refusal.InvalidState("Only an entity that bills in TZS can register with TRA.")
        : !isSimulated && entity.Facts.Tin is { } text && !(Tin.Parse(text).IsOk(out var reviewed, out _) && reviewed == request.Tin)
            ? Refusal.BadField("tin", $"must be the entity's own, {reviewed}")
        : request.Pfx is null && !isSimulated ? Refusal.BadField("pfx", "is required")
        : null;

    private static Result<FiscalDevice> Replace(FiscalDevice? old, FiscalDevice fresh) =>
        old is null ? fresh
        : (old.Tin, old.CertKey, old.IsSimulated) == (fresh.Tin, fresh.CertKey, fresh.IsSimulated) ? old with
        {
            Seller = fresh.Seller,
            KeyName = fresh.KeyName,
            ValidUntil = fresh.ValidUntil,
            NextCounter = Math.Max(old.NextCounter, fresh.NextCounter),
        }
        : !old.IsSimulated && (old.Uploaded < old.Queued || old.Day.Receipts > 0)
            ? Refusal.InvalidState("The old device has receipts that TRA lacks, or that no Z report has closed. Change it after midnight.")
            : fresh with
            {
                Queued = old.Queued,
                Uploaded = fresh.IsSimulated ? old.Uploaded : old.Queued,
                LastAt = old.LastAt,
                Round = old.Round
            };
}
