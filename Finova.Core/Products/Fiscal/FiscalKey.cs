using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using Finova.Core.Foundation;

namespace Finova.Core.Products;

/// <summary>What Finova needs of a seller's TRA certificate. It is kept in the vault, and the file's password nowhere.</summary>
/// <param name="PrivateKey">PKCS #8, in base64. Null only for the simulator, which needs no signature.</param>
/// <param name="Serial">In hex.</param>
public sealed record FiscalKey(string? PrivateKey, string Serial, DateTimeOffset? ValidUntil, TraLogin? Login = null)
{
    public static readonly FiscalKey None = new(null, "", null);
    private const int WrongPassword = unchecked((int)0x80070056);

    public static Result<FiscalKey> Read(string pfxInBase64, string? password, DateTimeOffset now)
    {
        try
        {
            using var certificate = X509CertificateLoader.LoadPkcs12(
                Convert.FromBase64String(pfxInBase64), password, X509KeyStorageFlags.Exportable);
            using var key = certificate.GetRSAPrivateKey();
            var until = new DateTimeOffset(certificate.NotAfter.ToUniversalTime());
            return key is null ? Refuse("invalid_certificate", "pfx", "holds no RSA private key")
                : until <= now ? Refuse("certificate_expired", "pfx", $"expired on {Wire.Instant(until)[..10]}: ask TRA for a new one")
                : certificate.NotBefore.ToUniversalTime() > now.UtcDateTime ? Refuse("invalid_certificate", "pfx", "is not valid yet")
                : new FiscalKey(Convert.ToBase64String(key.ExportPkcs8PrivateKey()), certificate.SerialNumber, until);
        }
        catch (Exception error) when (error is CryptographicException or FormatException)
        {
            return error.HResult == WrongPassword
                ? Refuse("wrong_pfx_password", "pfx_password", "does not open this certificate")
                : Refuse("invalid_certificate", "pfx", "is not a .pfx file");
        }
    }

    /// <summary>Over the exact bytes of the element. TRA requires SHA-1.</summary>
    public string Sign(string element)
    {
        if (PrivateKey is null) return "";
        using var key = RSA.Create();
        key.ImportPkcs8PrivateKey(Convert.FromBase64String(PrivateKey), out _);
        return Convert.ToBase64String(key.SignData(Encoding.UTF8.GetBytes(element), HashAlgorithmName.SHA1, RSASignaturePadding.Pkcs1));
    }

    public override string ToString() => $"{nameof(FiscalKey)} {Serial}";

    private static Refusal Refuse(string code, string field, string problem) => Refusal.BadField(field, problem) with { Code = code };
}
