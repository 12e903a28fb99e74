using System.Security.Cryptography;

namespace Finova.Core.Foundation;

/// <summary>The only source of chance, so that a simulation can replay a run from its seed.</summary>
[Service]
public class Entropy
{
    public virtual byte[] Bytes(int count) => RandomNumberGenerator.GetBytes(count);

    public string Text(int length) => Base32.Text(Bytes(length), length);
}
