using System.Diagnostics;
using System.Net;
using Finova.Core.Foundation;

namespace Finova.Bench.Sides;

/// <param name="Requests">Storage requests by method and table, queue or container.</param>
/// <param name="Idle">Polls that found no message, and the Durable engine's lease upkeep. Time causes these, not payments.</param>
internal sealed record Usage(
    SortedDictionary<string, int> Requests, int Idle, int RowsRead, int VaultCalls, int BookCommits, int BookConflicts, long PeakBytes)
{
    public int Total => Requests.Values.Sum();

    public int TableRequests => Requests.Where(kind => kind.Key.Contains(" Finova") || kind.Key.Contains("$batch")).Sum(kind => kind.Value);

    public Usage Plus(Usage more) => new(
        new(Requests.Concat(more.Requests).AggregateBy(kind => kind.Key, 0, (sum, kind) => sum + kind.Value).ToDictionary()),
        Idle + more.Idle, RowsRead + more.RowsRead, VaultCalls + more.VaultCalls, BookCommits + more.BookCommits,
        BookConflicts + more.BookConflicts, Math.Max(PeakBytes, more.PeakBytes));

    public string Describe(double payments) => string.Join(", ", Requests.Select(kind => $"{kind.Key} {kind.Value / payments:0.##}"));
}

/// <summary>Sees every HTTP reply that this process gets, whichever client asked, and counts those that are not the receiver's.</summary>
internal sealed class RequestCounter(Uri receiver) : IObserver<DiagnosticListener>, IObserver<KeyValuePair<string, object?>>
{
    private readonly Lock _gate = new();
    private SortedDictionary<string, int> _requests = [];
    private int _idle, _rowsRead, _vaultCalls, _bookCommits, _bookConflicts;

    public void CountVaultCall() => Interlocked.Increment(ref _vaultCalls);

    public void CountBookCommit(bool isConflict)
    {
        Interlocked.Increment(ref _bookCommits);
        if (isConflict) Interlocked.Increment(ref _bookConflicts);
    }

    public Usage Take()
    {
        using var self = Process.GetCurrentProcess();
        lock (_gate)
        {
            return new(Interlocked.Exchange(ref _requests, []), Interlocked.Exchange(ref _idle, 0), Interlocked.Exchange(ref _rowsRead, 0),
                Interlocked.Exchange(ref _vaultCalls, 0), Interlocked.Exchange(ref _bookCommits, 0),
                Interlocked.Exchange(ref _bookConflicts, 0), self.PeakWorkingSet64);
        }
    }

    public void OnNext(DiagnosticListener value)
    {
        if (value.Name == "HttpHandlerDiagnosticListener") value.Subscribe(this, name => name == "System.Net.Http.Response");
    }

    public void OnNext(KeyValuePair<string, object?> value)
    {
        if (value.Value?.GetType().GetProperty("Response")?.GetValue(value.Value) is not HttpResponseMessage reply) return;
        var (method, url) = (reply.RequestMessage!.Method, reply.RequestMessage.RequestUri!);
        if (url.Port == receiver.Port) return;

        var resource = url.AbsolutePath.Split('/', '(')[2];
        var kind = $"{method} {resource}";
        if (resource.EndsWith("Partitions", StringComparison.Ordinal))
        {
            Interlocked.Increment(ref _idle);
        }
        else if (method == HttpMethod.Get && url.AbsolutePath.EndsWith("/messages", StringComparison.Ordinal))
        {
            reply.Content = new Tap(reply.Content, body =>
            {
                if (body.AsSpan().Count("<MessageId>"u8) > 0) Count(kind);
                else Interlocked.Increment(ref _idle);
            });
        }
        else
        {
            Count(kind);
            if (method == HttpMethod.Get)
                reply.Content = new Tap(reply.Content, body => Interlocked.Add(ref _rowsRead, body.AsSpan().Count("\"RowKey\":"u8)));
        }
    }

    public void OnCompleted()
    {
    }

    public void OnError(Exception error)
    {
    }

    private void Count(string kind)
    {
        lock (_gate) _requests[kind] = _requests.GetValueOrDefault(kind) + 1;
    }

    /// <summary>Shows a body to the counter on its way to the client.</summary>
    private sealed class Tap : HttpContent
    {
        private readonly HttpContent _inner;
        private readonly Action<byte[]> _see;

        public Tap(HttpContent inner, Action<byte[]> see)
        {
            (_inner, _see) = (inner, see);
            foreach (var (name, values) in inner.Headers) Headers.TryAddWithoutValidation(name, values);
        }

        protected override async Task SerializeToStreamAsync(Stream stream, TransportContext? context)
        {
            var body = await _inner.ReadAsByteArrayAsync();
            _see(body);
            await stream.WriteAsync(body);
        }

        protected override void Dispose(bool disposing)
        {
            if (disposing) _inner.Dispose();
            base.Dispose(disposing);
        }

        protected override bool TryComputeLength(out long length)
        {
            length = 0;
            return false;
        }
    }
}
