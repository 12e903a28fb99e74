using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Finova.Core.Merchants;
using Finova.Functions.Adapters;
using MailKit.Security;
using Microsoft.Extensions.Logging.Abstractions;
using SmtpServer.Protocol;

namespace Finova.Tests.Adapters;

public sealed class EmailTests
{
    private static readonly OutgoingMessage Invoice = new(
        MessageChannel.Email, "ada@example.com", MessageKind.Invoice, Language.Sw, "Ankara INV-1", "Ng’ombe <b>🎓</b>\n.\nLipa", []);

    [Theory]
    [InlineData("Ankara: Ng’ombe 🎓", "Ankara: Ng’ombe 🎓"), InlineData("A\r\nBcc: eve@example.com", "A Bcc: eve@example.com")]
    [InlineData("A =?utf-8?q?=0D=0AB?=", "A = ?utf-8?q?=0D=0AB?=")]
    public async Task A_letter_reaches_one_address_and_its_subject_and_body_stay_text(string subject, string read)
    {
        await using var server = await MailServerStandIn.StartAsync();

        Assert.Null(await Through(server.Port).SendAsync(Invoice with { Subject = subject }));

        var (to, letter) = Assert.Single(server.Letters);
        Assert.Equal(("ada@example.com", "billing@finova.example", read), (Assert.Single(to), $"{letter.From}", letter.Subject));
        Assert.Equal(("Ng’ombe <b>🎓</b>\n.\nLipa", null), (letter.TextBody.ReplaceLineEndings("\n").TrimEnd(), letter.HtmlBody));
        Assert.Empty(letter.Bcc);
    }

    [Theory, InlineData("nobody@example.com"), InlineData("ada@example.com, eve@example.com"), InlineData("ada@example.com\r\nDATA")]
    public async Task A_bad_address_is_final(string to)
    {
        await using var server = await MailServerStandIn.StartAsync();

        Assert.True((await Through(server.Port).SendAsync(Invoice with { To = to })).IsFinal);
        Assert.Empty(server.Letters);
    }

    [Theory, InlineData(451, false), InlineData(554, true)]
    public async Task A_refused_letter_is_final_only_if_the_server_says_so(int code, bool isFinal)
    {
        await using var server = await MailServerStandIn.StartAsync();
        server.AnswerToData = (SmtpReplyCode)code;

        Assert.Equal(new("The mail server refused the message.", isFinal), await Through(server.Port).SendAsync(Invoice));
    }

    [Theory, InlineData("wrong", "billing@finova.example"), InlineData("secret", "billing@other.example")]
    public async Task A_wrong_password_or_sender_is_passing_since_the_operator_can_mend_it(string password, string from)
    {
        await using var server = await MailServerStandIn.StartAsync();

        Assert.Equal(
            new("The mail server refused Finova's account."), await Through(server.Port, "smtp", password, from).SendAsync(Invoice));
    }

    [Fact]
    public async Task A_server_whose_certificate_nobody_vouches_for_gets_nothing()
    {
        using var key = ECDsa.Create();
        using var certificate = new CertificateRequest("CN=127.0.0.1", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        await using var server = await MailServerStandIn.StartAsync(certificate);

        Assert.Equal(new("The mail server offers no secure way to send."), await Through(server.Port, "smtps").SendAsync(Invoice));
        Assert.Empty(server.Letters);
    }

    [Theory]
    [InlineData("smtp://mail.example", 587, SecureSocketOptions.StartTls)]
    [InlineData("smtps://mail.example", 465, SecureSocketOptions.SslOnConnect)]
    [InlineData("smtp://localhost.example:25", 25, SecureSocketOptions.StartTls)]
    [InlineData("smtp://localhost:1025", 1025, SecureSocketOptions.None)]
    public void TLS_is_required_except_on_loopback(string url, int port, SecureSocketOptions security) =>
        Assert.Equal((port, security), SmtpEmail.WayTo(new(url)));

    [Theory, InlineData("down"), InlineData("slow"), InlineData("html")]
    public async Task A_server_in_trouble_is_a_passing_failure(string trouble)
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();

        var sending = Through(((IPEndPoint)listener.LocalEndpoint).Port).SendAsync(Invoice);
        using var connection = await listener.AcceptSocketAsync();
        if (trouble == "down") connection.Close();
        if (trouble == "html") connection.Send("HTTP/1.1 400 Bad Request\r\n\r\n<html>No</html>\r\n"u8);

        Assert.Equal(new("The mail server is not answering."), await sending.WaitAsync(TimeSpan.FromSeconds(60)));
    }

    private static SmtpEmail Through(
        int port, string scheme = "smtp", string password = "secret", string from = "billing@finova.example") => new(
        new() { Smtp = new() { Url = new($"{scheme}://127.0.0.1:{port}"), Username = "finova", Password = password, From = from } },
        NullLogger<SmtpEmail>.Instance);
}
