using System.Net.Mail;

namespace Finova.Core.Foundation;

/// <summary>In lower case, as people mean it, and in ASCII, so that no two look alike.</summary>
public sealed record Email(string Value) : IText<Email>
{
    public static Result<Email> Parse(string text) =>
        text.Trim().ToLowerInvariant() is { Length: <= 254 } plain && plain.All(c => c is > ' ' and <= '~' and not '"')
        && MailAddress.TryCreate(plain, out var address) && address.Address == plain && address.Host.Contains('.')
            ? new Email(plain)
            : Refusal.BadValue("must be an email address");

    public static Email Restore(string text) => new(text);

    public override string ToString() => Value;
}
