using System.Diagnostics;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using Finova.Core.Foundation;
using Finova.Core.Merchants;
using Finova.Functions.Adapters;
using Finova.Tests.Support;
using Microsoft.AspNetCore.Http;
using Receiver = Finova.Tests.Support.Receiver;

namespace Finova.Tests.Adapters;

public sealed class WebhookSenderTests : IAsyncLifetime, IDisposable
{
    private readonly WebhookSender _sender = new(Hosting.Local);
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private Receiver _receiver;

    private int ListenerPort => ((IPEndPoint)_listener.LocalEndpoint).Port;

    public async Task InitializeAsync()
    {
        _listener.Start();
        _receiver = await Receiver.StartAsync();
    }

    public async Task DisposeAsync() => await _receiver.DisposeAsync();

    public void Dispose()
    {
        _sender.Dispose();
        _listener.Dispose();
    }

    [Fact]
    public async Task The_receiver_gets_the_exact_bytes_on_one_connection_with_no_cookie_or_trace_header()
    {
        using var trace = new Activity("delivery").Start();
        _receiver.Script = (_, http) =>
        {
            http.Response.Cookies.Append("session", "1");
            return http.Response.WriteAsync(http.Connection.Id);
        };
        var first = await Post();
        Assert.Equal(new ReceiverReply(200, first.Body, null), await Post());

        var request = _receiver.Requests[1];
        Assert.Equal(("POST", """{"memo": "é"}"""), (request.Method, request.Text));
        Assert.Equal(["Content-Length", "Content-Type", "Host", "User-Agent", "X-Webhook-Id"], request.Headers.Keys.Order());
        Assert.Equal(("application/json", "4821"), (request.Headers["Content-Type"], request.Headers["X-Webhook-Id"]));
    }

    [Theory, InlineData(302), InlineData(307)]
    public async Task A_redirect_is_a_failure_and_is_not_followed(int status)
    {
        _receiver.Script = (_, http) =>
        {
            (http.Response.StatusCode, http.Response.Headers.Location) = (status, "/elsewhere");
            return Task.CompletedTask;
        };
        var reply = await Post();
        Assert.Equal((status, false), (reply.StatusCode, reply.IsSuccess));
        Assert.Single(_receiver.Requests);
    }

    [Fact]
    public async Task A_huge_reply_is_a_success_cut_at_two_kibibytes_between_characters()
    {
        _receiver.Script = async (_, http) =>
        {
            // The rest never comes, so a sender that wanted it would run out of time.
            http.Response.ContentLength = 20_000_000;
            await http.Response.WriteAsync(new string('x', 2047) + new string('é', 5000));
            await Task.Delay(Timeout.Infinite, http.RequestAborted);
        };
        Assert.Equal(new ReceiverReply(200, new string('x', 2047), null), await Post());
    }

    [Fact]
    public async Task A_reply_that_drips_or_never_starts_fails_at_the_deadline()
    {
        _receiver.Script = async (_, http) =>
        {
            for (var drips = 0; drips < 20; drips++)
            {
                await http.Response.WriteAsync(".");
                await Task.Delay(3000, http.RequestAborted);
            }
        };
        var waited = Stopwatch.StartNew();
        var replies = await Task.WhenAll(Post(), Post($"http://127.0.0.1:{ListenerPort}/"));

        Assert.InRange(waited.Elapsed.TotalSeconds, 9.5, 15);
        Assert.Equal([200, null], replies.Select(reply => reply.StatusCode));
        Assert.All(replies, reply => Assert.Equal("The receiver did not finish answering within 10 seconds.", reply.Error));
    }

    [Theory]
    [InlineData("HTTP/1.1 200 OK\r\nContent-Length: 10\r\n\r\nabc", "The connection broke before the reply was complete.")]
    [InlineData("HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\nnonsense\r\n", "The connection broke before the reply was complete.")]
    [InlineData("220 mail ready for your message\r\n\r\n", "The reply was not valid HTTP, or its headers were too long.")]
    public async Task A_malformed_reply_is_a_failure(string answer, string error)
    {
        var reply = Post($"http://127.0.0.1:{ListenerPort}/");
        using var connection = await _listener.AcceptSocketAsync();
        await connection.SendAsync(System.Text.Encoding.ASCII.GetBytes(answer));
        connection.Shutdown(SocketShutdown.Send);
        Assert.Equal(error, (await reply).Error);
    }

    [Fact]
    public async Task A_closed_port_is_a_failure()
    {
        using var closed = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        closed.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        Assert.StartsWith("The connection was refused.", (await Post($"http://{closed.LocalEndPoint}/")).Error);
    }

    [Fact]
    public async Task An_untrusted_certificate_is_a_failure()
    {
        using var certificate = SelfSigned.Certificate();
        var reply = Post($"https://127.0.0.1:{ListenerPort}/");
        using var connection = await _listener.AcceptTcpClientAsync();
        await using var tls = new SslStream(connection.GetStream());
        // Whether the server's side of the handshake fails too depends on the TLS version.
        await Record.ExceptionAsync(() => tls.AuthenticateAsServerAsync(certificate));
        Assert.StartsWith("The TLS handshake failed.", (await reply).Error);
    }

    [Fact]
    public async Task The_sender_connects_to_the_address_that_it_resolved()
    {
        using var sender = new WebhookSender(Hosting.Local, (_, _) => Task.FromResult<IPAddress[]>([IPAddress.Loopback]));
        Assert.True((await Post(_receiver.Url.Replace("127.0.0.1", "shop.localhost"), sender)).IsSuccess);
    }

    [Fact]
    public async Task A_name_that_does_not_resolve_is_a_failure()
    {
        using var sender = new WebhookSender(Hosting.Deployed, (_, _) => throw new SocketException((int)SocketError.HostNotFound));
        var reply = await Post($"https://localhost:{ListenerPort}/", sender);
        Assert.Equal("The URL's host does not resolve to a public address.", reply.Error);
    }

    [Theory]
    [InlineData("http://localhost", "The URL must use HTTPS.")]
    [InlineData("https://localhost", "The URL's host does not resolve to a public address.")]
    [InlineData("https://127.0.0.1", "The URL's host does not resolve to a public address.")]
    public async Task The_deployed_sender_opens_no_plain_or_private_connection(string origin, string error)
    {
        using var sender = new WebhookSender(Hosting.Deployed, (_, _) => Task.FromResult<IPAddress[]>([IPAddress.Loopback]));
        Assert.Equal(new ReceiverReply(null, "", error), await Post($"{origin}:{ListenerPort}/", sender));
        Assert.False(_listener.Pending());
    }

    private Task<ReceiverReply> Post(string url = null, WebhookSender sender = null) =>
        (sender ?? _sender).PostAsync(new Uri(url ?? _receiver.Url), [new("X-Webhook-Id", "4821")], """{"memo": "é"}"""u8.ToArray());
}
