using System.Net;
using System.Text;
using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

public sealed record ReceiverUrl(string Value) : IText<ReceiverUrl>
{
    /// <summary>For an app with no server, whose callbacks are skipped. Programs count on <c>callback_url</c> never being null.</summary>
    public static readonly ReceiverUrl Nowhere = new("https://none.invalid/");

    public static Result<ReceiverUrl> Parse(string text) =>
        text.Length <= 2000
        && !text.EnumerateRunes().Any(c => Rune.IsControl(c) || Rune.IsWhiteSpace(c) || c == Rune.ReplacementChar)
        && Uri.TryCreate(text, UriKind.Absolute, out var url) && url is { Scheme: "http" or "https", UserInfo: "", Host: not "" }
        && HasAsciiName(url)
            ? new ReceiverUrl(text)
            : Refusal.BadValue("must be an absolute http or https URL, without a user name or password");

    public static ReceiverUrl Restore(string text) => new(text);

    /// <summary>Only an early warning. A name can resolve anywhere later, so the sender checks again on connecting.</summary>
    public string? ProblemOn(Hosting hosting)
    {
        var url = new Uri(Value);
        return hosting.IsLocal ? null
            : url.Scheme != "https" ? "must be an https URL"
            : url.IsLoopback || (IPAddress.TryParse(url.IdnHost, out var address) && !PublicAddress.Is(address))
                ? "must be a public address"
            : null;
    }

    public override string ToString() => Value;

    /// <summary><see cref="Uri"/> accepts hosts that DNS cannot spell, and only throws when that spelling is asked for.</summary>
    private static bool HasAsciiName(Uri url)
    {
        try
        {
            return url.IdnHost != "";
        }
        catch (UriFormatException)
        {
            return false;
        }
    }
}
