using Finova.Core.Foundation;
using Finova.Core.Merchants;
using MailKit.Net.Smtp;
using MailKit.Security;
using Microsoft.Extensions.Logging;
using MimeKit;

namespace Finova.Functions.Adapters;

/// <summary>Plain-text email through the operator's SMTP server, with one connection for each message.</summary>
public sealed class SmtpEmail(Settings settings, ILogger<SmtpEmail> log) : IMessageChannel
{
    private static readonly TimeSpan Deadline = TimeSpan.FromSeconds(12);

    public MessageChannel Channel => MessageChannel.Email;

    public bool IsConfigured => settings.Smtp.Url is not null;

    /// <summary>Never "when available", since anyone on the path can hide the server's offer of TLS.</summary>
    public static (int Port, SecureSocketOptions Security) WayTo(Uri url) => url.Scheme == "smtps"
        ? (url.IsDefaultPort ? 465 : url.Port, SecureSocketOptions.SslOnConnect)
        : (url.IsDefaultPort ? 587 : url.Port, url.IsLoopback ? SecureSocketOptions.None : SecureSocketOptions.StartTls);

    public async Task<MessageFailure?> SendAsync(OutgoingMessage message)
    {
        if (!MailboxAddress.TryParse(message.To, out var to) || to.Address != message.To)
            return new("Email cannot be sent to this address.", IsFinal: true);
        var (smtp, (port, security)) = (settings.Smtp, WayTo(settings.Smtp.Url!));
        using var timer = new CancellationTokenSource(Deadline);
        using var client = new SmtpClient();
        var isAccepted = false;
        try
        {
            using var letter = Write(message, to);
            await client.ConnectAsync(smtp.Url!.IdnHost, port, security, timer.Token);
            if (!string.IsNullOrEmpty(smtp.Username)) await client.AuthenticateAsync(smtp.Username, smtp.Password!, timer.Token);
            await client.SendAsync(letter, timer.Token);
            isAccepted = true;
            await client.DisconnectAsync(quit: true, timer.Token);
            return null;
        }
        // MailKit's errors have no common base. One that comes after the server took the message must not send it again.
        catch (Exception error)
        {
            return isAccepted ? null : FailureOf(error);
        }
    }

    private MimeMessage Write(OutgoingMessage message, MailboxAddress to) => new()
    {
        From = { MailboxAddress.Parse(settings.Smtp.From!) },
        To = { to },
        // A reader decodes whatever follows "=?" in a header, which could bring a line break back.
        Subject = OutgoingMessage.OneLine(message.Subject).Replace("=?", "= ?", StringComparison.Ordinal),
        Headers = { { HeaderId.AutoSubmitted, "auto-generated" } },
        Body = new TextPart("plain") { Text = message.Text },
    };

    private MessageFailure FailureOf(Exception error)
    {
        var refusal = error as SmtpCommandException;
        // The server's words may quote the address, so only the code is logged.
        log.LogError("The mail server did not take a message: {Error}, code {Code}.", error.GetType().Name, (int?)refusal?.StatusCode);
        // A handshake comes before any address is sent, and only its message says what is wrong with a certificate or a port.
        if (error is SslHandshakeException or NotSupportedException)
            log.LogError("TLS with the mail server failed: {Cause}", error.Message);
        var isPermanent = (int?)refusal?.StatusCode >= 500;
        return (error, refusal?.ErrorCode) switch
        {
            (_, SmtpErrorCode.RecipientNotAccepted) => new("The mail server refused this address.", isPermanent),
            (_, SmtpErrorCode.MessageNotAccepted) => new("The mail server refused the message.", isPermanent),
            // The operator can mend these while the message waits.
            (_, SmtpErrorCode.SenderNotAccepted) or (AuthenticationException or MailKit.ServiceNotAuthenticatedException, _) =>
                new("The mail server refused Finova's account."),
            (SslHandshakeException or NotSupportedException, _) => new("The mail server offers no secure way to send."),
            _ => new("The mail server is not answering."),
        };
    }
}
