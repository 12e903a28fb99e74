using System.IO.Pipelines;
using Finova.Core.Foundation;
using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;

namespace Finova.Functions.Api;

/// <summary>Sends rows as a CSV file or a workbook while they are still being read, holding one chunk at a time.</summary>
/// <param name="name">The file's, without its extension.</param>
internal sealed class TableDownload<T>(string name, TableFormat? format, IReadOnlyList<TableColumn<T>> columns, IAsyncEnumerable<T> items)
    : IResult
{
    private const int ChunkBytes = 32 * 1024;

    public async Task ExecuteAsync(HttpContext httpContext)
    {
        // A zip archive writes synchronously at times, which a response forbids. A pipe that never pauses takes such writes at once.
        var pipe = new Pipe(new PipeOptions(pauseWriterThreshold: 0, resumeWriterThreshold: 0, useSynchronizationContext: false));
        try
        {
            await (format == TableFormat.Xlsx
                ? XlsxTable.WriteAsync(pipe.Writer.AsStream(leaveOpen: true), [.. columns.Select(column => (column.Name, column.Width))],
                    RowsAsync())
                : CsvTable.WriteAsync(pipe.Writer.AsStream(leaveOpen: true), columns.Select(column => column.Name), RowsAsync()));
            await SendAsync(httpContext, pipe.Reader, atLeast: 0);
        }
        finally
        {
            await pipe.Writer.CompleteAsync();
            await pipe.Reader.CompleteAsync();
        }

        async IAsyncEnumerable<TableCell[]> RowsAsync()
        {
            await foreach (var item in items)
            {
                httpContext.RequestAborted.ThrowIfCancellationRequested();
                yield return [.. columns.Select(column => column.Read(item))];
                await SendAsync(httpContext, pipe.Reader, ChunkBytes);
            }
        }
    }

    /// <summary>The headers wait for the first chunk, so that a failure before it is answered as an error, not saved as a file.</summary>
    private async ValueTask SendAsync(HttpContext http, PipeReader written, int atLeast)
    {
        if (!written.TryRead(out var read)) return;
        if (read.Buffer.Length < atLeast)
        {
            written.AdvanceTo(read.Buffer.Start);
            return;
        }
        if (!http.Response.HasStarted)
        {
            http.Response.ContentType = format == TableFormat.Xlsx ? XlsxTable.MediaType : $"{CsvTable.MediaType}; charset=utf-8";
            var disposition = new ContentDispositionHeaderValue("attachment");
            disposition.SetHttpFileName($"{name}.{(format ?? TableFormat.Csv).Name()}");
            http.Response.Headers.ContentDisposition = disposition.ToString();
        }
        foreach (var bytes in read.Buffer) await http.Response.Body.WriteAsync(bytes, http.RequestAborted);
        written.AdvanceTo(read.Buffer.End);
    }
}
