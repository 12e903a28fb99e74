using System.Net;
using System.Net.Http.Headers;
using System.Text;

namespace Finova.Tests.Adapters;

/// <summary>Sits beneath the Azure SDK and does what Azure does and Azurite never will. Each fault takes one request.</summary>
public sealed class FaultyNetwork() : DelegatingHandler(new SocketsHttpHandler { UseProxy = false })
{
    public delegate Task<HttpResponseMessage> Fault(Func<Task<HttpResponseMessage>> forward);

    private const string BusyJson = """{"odata.error":{"code":"ServerBusy","message":{"lang":"en-US","value":"0:The server is busy."}}}""";

    private readonly Queue<Fault> _faults = [];

    public List<string> Requests { get; } = [];

    public static Fault LostReply => async forward =>
    {
        (await forward()).Dispose();
        throw new HttpRequestException("The connection was reset.");
    };

    public static Fault Busy => _ => Reply(HttpStatusCode.ServiceUnavailable, "application/json", BusyJson);

    public static Fault BusyInsideBatch => _ => Reply(HttpStatusCode.Accepted, "multipart/mixed; boundary=batchresponse_1", $"""
        --batchresponse_1
        Content-Type: multipart/mixed; boundary=changesetresponse_1

        --changesetresponse_1
        Content-Type: application/http
        Content-Transfer-Encoding: binary

        HTTP/1.1 503 Service Unavailable
        Content-Type: application/json;odata=minimalmetadata;charset=utf-8

        {BusyJson}
        --changesetresponse_1--
        --batchresponse_1--

        """.ReplaceLineEndings("\r\n"));

    /// <summary>Drops the page's rows and keeps its continuation.</summary>
    public static Fault EmptyPage => async forward =>
    {
        var reply = await forward();
        reply.Content = new StringContent("""{"value":[]}""", Encoding.UTF8, "application/json");
        return reply;
    };

    /// <summary>Also forgets the requests so far.</summary>
    public void Inject(params IEnumerable<Fault> faults)
    {
        Requests.Clear();
        _faults.Clear();
        foreach (var fault in faults)
            _faults.Enqueue(fault);
    }

    protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        Requests.Add(request.RequestUri.AbsolutePath.EndsWith("$batch", StringComparison.Ordinal) ? "batch" : request.Method.Method);
        return _faults.TryDequeue(out var fault) ? fault(Forward) : Forward();

        Task<HttpResponseMessage> Forward() => base.SendAsync(request, cancellationToken);
    }

    private static Task<HttpResponseMessage> Reply(HttpStatusCode status, string type, string body) =>
        Task.FromResult(new HttpResponseMessage(status) { Content = new StringContent(body, MediaTypeHeaderValue.Parse(type)) });
}
