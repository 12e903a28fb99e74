using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Finova.Core.Foundation;

namespace Finova.Core.Products;

/// <summary><see cref="Failed"/> means that the retries have ended. The receipt keeps its place, and can still be issued.</summary>
public enum FiscalStatus { Pending, Issued, Failed }

/// <summary>What is printed of a receipt.</summary>
/// <param name="Sequence">Its document's place in the queue.</param>
/// <param name="Number">TRA's global counter.</param>
public sealed record FiscalReceipt(
    long Sequence, long Number, int DailyNumber, DateTimeOffset At, string Code, string Url, Tin Tin, string Serial, TraRegistration Seller)
{
    public FiscalReceiptView View(FiscalStatus status, string? error) => new(status, Number, Code, Url, Url, Tin, At, error);
}

/// <param name="Qr">The text of its QR code.</param>
public sealed record FiscalReceiptView(
    FiscalStatus Status, long Number, string VerificationCode, string VerificationUrl, string Qr, Tin Tin, DateTimeOffset DatedAt,
    string? Error);

public sealed record FiscalReceiptReply(FiscalReceiptView FiscalReceipt);

public sealed class NewFiscalDevice : Request
{
    public const int MaxPfxBytes = 24_000;

    public required Tin Tin { get; init; }

    [MaxLength(40), Description("The certificate key that TRA gave, such as `10TZ100001`.")]
    public required string CertKey { get; init; }

    [MaxLength(MaxPfxBytes / 3 * 4), Description("The `.pfx` file, in base64. Test mode can do without.")]
    public string? Pfx { get; init; }

    [Description("It opens the file, and is not kept.")]
    public string? PfxPassword { get; init; }
}

/// <param name="WaitingCount">How many receipts and Z reports TRA does not have yet.</param>
public sealed record FiscalDeviceView(
    MerchantId EntityId, Tin Tin, string CertKey, string Name, string? Vrn, string Uin, string ReceiptCode, long NextReceiptNumber,
    long WaitingCount, string? Error, DateTimeOffset? CertificateExpiresAt, bool Livemode, DateTimeOffset CreatedAt)
{
    public static FiscalDeviceReply ReplyOf(FiscalDevice device, MerchantId entity, Realm realm) => new(new(
        entity, device.Tin, device.CertKey, device.Seller.Name, device.Seller.Vrn, device.Seller.Uin, device.Seller.ReceiptCode,
        device.NextCounter, device.Queued - device.Uploaded, device.Outage?.Reason, device.ValidUntil, realm.IsLive, device.RegisteredAt));
}

public sealed record FiscalDeviceReply(FiscalDeviceView FiscalDevice);
