using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

public interface ISms
{
    /// <summary>Gives null once the provider has accepted the message. It never throws for anything that the provider does.</summary>
    Task<Refusal?> SendAsync(PhoneNumber to, string text);
}
