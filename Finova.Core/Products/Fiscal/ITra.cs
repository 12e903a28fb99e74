using Finova.Core.Foundation;

namespace Finova.Core.Products;

/// <summary>TRA's virtual fiscal device service. No call throws for anything that TRA or the network does.</summary>
public interface ITra
{
    /// <summary>For one request to TRA. An upload may need a token first, and so ends within twice this.</summary>
    static TimeSpan Deadline(Clock clock) =>
        TimeSpan.FromSeconds(Math.Max(12, Math.Round(clock.Scaled(TimeSpan.FromSeconds(70)).TotalSeconds)));

    bool IsConfigured { get; }

    /// <param name="document">A whole signed <c>EFDMS</c> document, whose UTF-8 bytes must go exactly as they are.</param>
    Task<Result<(TraRegistration Registration, TraLogin Login)>> RegisterAsync(string document, string certificateSerial);

    /// <summary>Gives null once TRA has acknowledged the document.</summary>
    Task<TraFailure?> UploadAsync(FiscalKind kind, string document, string certificateSerial, TraLogin login);
}

public enum FiscalKind { Receipt, ZReport }

/// <summary>What TRA says of a seller.</summary>
/// <param name="NextCounter">Its <c>GC</c>.</param>
/// <param name="Address">The lines that head a receipt, after the name.</param>
public sealed record TraRegistration(
    string RegId, string Uin, string? Vrn, string Name, IReadOnlyList<string> Address, string TaxOffice, string ReceiptCode,
    long NextCounter);

/// <summary>What a token is asked for with. It is kept in the vault.</summary>
public sealed record TraLogin(string Username, string Password)
{
    public override string ToString() => nameof(TraLogin);
}

/// <param name="Reason">A sentence for the merchant.</param>
/// <param name="IsRefusal">TRA refused this document, and may well take the next.</param>
public sealed record TraFailure(string Reason, bool IsRefusal = false);
