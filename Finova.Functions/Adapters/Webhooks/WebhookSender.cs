using System.Net;
using System.Net.Sockets;
using System.Text;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Functions.Adapters;

/// <summary>Anyone may name a receiver, so this bounds where it goes, how long it waits and how much it reads.</summary>
public sealed class WebhookSender : IWebhookSender, IDisposable
{
    /// <summary>Timers fire a little late, and the deadline is a promise.</summary>
    private static readonly TimeSpan GiveUpAfter = ReceiverReply.Deadline - TimeSpan.FromMilliseconds(100);

    private readonly Hosting _hosting;
    private readonly Func<string, CancellationToken, Task<IPAddress[]>> _resolve;
    private readonly HttpMessageInvoker _http;

    public WebhookSender(Hosting hosting) : this(hosting, Dns.GetHostAddressesAsync)
    {
    }

    public WebhookSender(Hosting hosting, Func<string, CancellationToken, Task<IPAddress[]>> resolve)
    {
        _hosting = hosting;
        _resolve = resolve;
        _http = new HttpMessageInvoker(new SocketsHttpHandler
        {
            ConnectCallback = ConnectAsync,
            ConnectTimeout = ReceiverReply.Deadline,
            UseProxy = false,
            UseCookies = false,
            AllowAutoRedirect = false,
            AutomaticDecompression = DecompressionMethods.None,
            ActivityHeadersPropagator = null,
            // A long reply costs its connection, instead of being read to the end in the background.
            MaxResponseDrainSize = 0,
            // A receiver that moves is followed within this time.
            PooledConnectionLifetime = TimeSpan.FromMinutes(2),
        });
    }

    public async Task<ReceiverReply> PostAsync(Uri url, IReadOnlyList<KeyValuePair<string, string>> headers, byte[] body)
    {
        if (url.Scheme != Uri.UriSchemeHttps && !(_hosting.IsLocal && url.Scheme == Uri.UriSchemeHttp))
            return new(null, "", "The URL must use HTTPS.");

        using var request = Request(url, headers, body);
        using var deadline = new CancellationTokenSource(GiveUpAfter);
        int? status = null;
        var kept = new byte[ReceiverReply.MaxBodyBytes];
        var length = 0;
        try
        {
            using var response = await _http.SendAsync(request, deadline.Token);
            status = (int)response.StatusCode;
            await using var stream = await response.Content.ReadAsStreamAsync(deadline.Token);
            while (length < kept.Length && await stream.ReadAsync(kept.AsMemory(length), deadline.Token) is > 0 and var read)
                length += read;
            return new(status, Text(kept.AsSpan(0, length)), null);
        }
        catch (Exception error)
            when (error is HttpRequestException or SocketException or IOException or OperationCanceledException or UriFormatException)
        {
            return new(status, Text(kept.AsSpan(0, length)), Explain(error));
        }
    }

    public void Dispose() => _http.Dispose();

    private static HttpRequestMessage Request(Uri url, IReadOnlyList<KeyValuePair<string, string>> headers, byte[] body)
    {
        var request = new HttpRequestMessage(HttpMethod.Post, url) { Content = new ByteArrayContent(body) };
        request.Content.Headers.ContentType = new("application/json");
        foreach (var (name, value) in headers)
            request.Headers.TryAddWithoutValidation(name, value);
        // Many firewalls turn away a request that has no user agent.
        if (!request.Headers.NonValidated.Contains("User-Agent"))
            request.Headers.TryAddWithoutValidation("User-Agent", "Finova-Webhooks/1");
        return request;
    }

    /// <summary>Resolves once and connects to what was checked, so a name cannot change its answer in between.</summary>
    private async ValueTask<Stream> ConnectAsync(SocketsHttpConnectionContext context, CancellationToken cancellation)
    {
        var found = await _resolve(context.DnsEndPoint.Host, cancellation);
        var allowed = _hosting.IsLocal ? found : Array.FindAll(found, PublicAddress.Is);
        if (allowed.Length == 0)
            throw new NoPublicAddressException();

        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(allowed, context.DnsEndPoint.Port, cancellation);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    /// <summary>Leaves out a last character that the cut went through.</summary>
    private static string Text(ReadOnlySpan<byte> bytes)
    {
        Span<char> text = stackalloc char[ReceiverReply.MaxBodyBytes];
        return new string(text[..Encoding.UTF8.GetDecoder().GetChars(bytes, text, flush: false)]);
    }

    /// <summary>Merchants read these. An exception's own message could tell them about the network that Finova runs in.</summary>
    private static string Explain(Exception error) => error switch
    {
        OperationCanceledException => $"The receiver did not finish answering within {ReceiverReply.Deadline.TotalSeconds} seconds.",
        { InnerException: NoPublicAddressException } or UriFormatException
            or HttpRequestException { HttpRequestError: HttpRequestError.NameResolutionError } =>
            "The URL's host does not resolve to a public address.",
        { InnerException: SocketException { SocketErrorCode: SocketError.ConnectionRefused } } =>
            "The connection was refused. Check that the receiver is running, and the URL's port.",
        HttpRequestException { HttpRequestError: HttpRequestError.ConnectionError } => "The receiver could not be reached.",
        HttpRequestException { HttpRequestError: HttpRequestError.SecureConnectionError } =>
            "The TLS handshake failed. Check that the receiver's certificate is current, trusted and for this host.",
        HttpRequestException { HttpRequestError: HttpRequestError.InvalidResponse or HttpRequestError.ConfigurationLimitExceeded } =>
            "The reply was not valid HTTP, or its headers were too long.",
        _ => "The connection broke before the reply was complete.",
    };

    private sealed class NoPublicAddressException : Exception;
}
