using System.Buffers;
using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using Finova.Tests.Support;
using MimeKit;
using SmtpServer;
using SmtpServer.Authentication;
using SmtpServer.ComponentModel;
using SmtpServer.Mail;
using SmtpServer.Protocol;
using SmtpServer.Storage;

namespace Finova.Tests.Adapters;

/// <summary>A loopback SMTP server that wants a sign-in. It has no mailbox <c>nobody</c>.</summary>
public sealed class MailServerStandIn : IMessageStore, IMailboxFilter, IUserAuthenticator, IAsyncDisposable
{
    private SmtpServer.SmtpServer _server;
    private Task _running;

    public int Port { get; } = FreePort();

    public ConcurrentQueue<(string[] To, MimeMessage Letter)> Letters { get; } = new();

    public SmtpReplyCode AnswerToData { get; set; } = SmtpReplyCode.Ok;

    public static async Task<MailServerStandIn> StartAsync(X509Certificate2 certificate = null)
    {
        var (standIn, parts) = (new MailServerStandIn(), new ServiceProvider());
        parts.Add((IMessageStore)standIn);
        parts.Add((IMailboxFilter)standIn);
        parts.Add((IUserAuthenticator)standIn);
        var options = new SmtpServerOptionsBuilder().ServerName("localhost").Endpoint(endpoint =>
        {
            endpoint.Endpoint(new(IPAddress.Loopback, standIn.Port)).AuthenticationRequired().AllowUnsecureAuthentication();
            if (certificate is not null) endpoint.IsSecure(true).Certificate(certificate);
        });
        standIn._server = new(options.Build(), parts);
        standIn._running = standIn._server.StartAsync(CancellationToken.None);
        await Eventually.Passes(() => new TcpClient("127.0.0.1", standIn.Port).Dispose());
        return standIn;
    }

    public async Task<SmtpResponse> SaveAsync(
        ISessionContext context, IMessageTransaction transaction, ReadOnlySequence<byte> buffer, CancellationToken cancellationToken)
    {
        using var bytes = new MemoryStream(buffer.ToArray());
        Letters.Enqueue(([.. transaction.To.Select(to => to.AsAddress())], await MimeMessage.LoadAsync(bytes, cancellationToken)));
        return new(AnswerToData, "Noted");
    }

    public Task<bool> CanAcceptFromAsync(ISessionContext context, IMailbox from, int size, CancellationToken cancellationToken) =>
        Task.FromResult(from.Host == "finova.example");

    public Task<bool> CanDeliverToAsync(ISessionContext context, IMailbox to, IMailbox from, CancellationToken cancellationToken) =>
        Task.FromResult(to.User != "nobody");

    public Task<bool> AuthenticateAsync(ISessionContext context, string user, string password, CancellationToken cancellationToken) =>
        Task.FromResult((user, password) == ("finova", "secret"));

    public async ValueTask DisposeAsync()
    {
        _server.Shutdown();
        await _running;
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }
}
