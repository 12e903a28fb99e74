using System.Reflection;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Functions.Api;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace Finova.Functions.Http;

/// <summary>Tells the idempotency gate and the OpenAPI document that a route's body is a file.</summary>
public sealed record TakesFile(string Description, params string[] MediaTypes)
{
    public static readonly TakesFile Sheet = new(
        "The file itself, of at most 10 MB and 50,000 rows. Its type is told from its bytes.",
        CsvTable.MediaType, XlsxTable.MediaType);

    public static readonly TakesFile Document = new(
        "A PDF, JPEG, PNG or WebP file of at most 10 MB.", "application/pdf", "image/jpeg", "image/png", "image/webp");
}

/// <summary>A file as the whole body, or as the first file of a multipart form.</summary>
public sealed class FileBody(Result<byte[]> result) : Argument<byte[]>(result), IEndpointParameterMetadataProvider
{
    private const int FormOverhead = 64 * 1024;

    public static async ValueTask<FileBody?> BindAsync(HttpContext http)
    {
        if (http.Features.Get<FileBody>() is { } read) return read;
        var body = new FileBody(await ReadAsync(http));
        http.Features.Set(body);
        return body;
    }

    public static void PopulateMetadata(ParameterInfo parameter, EndpointBuilder builder) => builder.Metadata.Add(TakesFile.Sheet);

    private static async Task<Result<byte[]>> ReadAsync(HttpContext http)
    {
        if (!(await Call.Of(http).ReadBytesAsync(SheetReader.MaxBytes + FormOverhead)).IsOk(out var body, out _))
        {
            await Call.Of(http).DrainAsync();
            return SheetReader.TooLarge;
        }
        if (!MediaTypeHeaderValue.TryParse(http.Request.ContentType, out var type) || type.MediaType != "multipart/form-data") return body;
        try
        {
            var form = new MultipartReader(HeaderUtilities.RemoveQuotes(type.Boundary).ToString(), new MemoryStream(body));
            while (await form.ReadNextSectionAsync() is { } section)
            {
                if (section.AsFileSection() is not null) return (await BinaryData.FromStreamAsync(section.Body)).ToArray();
            }
        }
        catch (Exception error) when (error is IOException or InvalidDataException or ArgumentException)
        {
            return SheetReader.Unreadable("The form did not arrive whole.");
        }
        return SheetReader.Unreadable("The form has no file.");
    }
}
