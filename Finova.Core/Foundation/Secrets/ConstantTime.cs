using System.Security.Cryptography;
using System.Text;

namespace Finova.Core.Foundation;

public static class ConstantTime
{
    /// <summary>Compares hashes, so that not even the length of the secret shows in the time taken.</summary>
    public static bool Same(string a, string b) =>
        CryptographicOperations.FixedTimeEquals(SHA256.HashData(Encoding.UTF8.GetBytes(a)), SHA256.HashData(Encoding.UTF8.GetBytes(b)));
}
