using System.Security.Cryptography;
using System.Text;

namespace Finova.Core.Foundation;

/// <summary>Who made a request, as the activity log shows it.</summary>
/// <param name="Actor">A user's email, or a key's id.</param>
public sealed record Author(string Actor, string? RequestId = null, bool IsStaff = false)
{
    public static readonly Author Finova = new("finova");

    /// <summary>The second member of staff, if the change needed one.</summary>
    public string? ApprovedBy { get; init; }
}

/// <summary>
/// One request, across all of its tries. Whatever it makes up, such as a secret, is derived from its seed, so a try after a
/// crash arrives at the same values as the try that committed.
/// </summary>
public sealed class Operation(byte[] seed, bool isRepeatable, bool isRetry = false)
{
    public string Id => Text("id", 24);

    /// <summary>Whether it has an idempotency key.</summary>
    public bool IsRepeatable => isRepeatable;

    /// <summary>Whether an earlier try ended without its outcome being known.</summary>
    public bool IsRetry => isRetry;

    public bool MayHaveWritten { get; internal set; }

    /// <summary>Asked first, in the request's own transaction. A form uses it to act only on what its user saw.</summary>
    public Func<IRows, Task<Refusal?>>? Precondition { get; set; }

    public Rehearsal? Rehearsal { get; set; }

    public Author By { get; set; } = Author.Finova;

    public static Operation Once(Entropy entropy, Author? by = null) =>
        new(entropy.Bytes(32), isRepeatable: false) { By = by ?? Author.Finova };

    public byte[] Bytes(string purpose, int count) => HKDF.Expand(HashAlgorithmName.SHA256, seed, count, Encoding.UTF8.GetBytes(purpose));

    public string Text(string purpose, int length) => Base32.Text(Bytes(purpose, length), length);
}
