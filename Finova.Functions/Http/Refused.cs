using System.Text.Json;
using System.Text.Json.Serialization;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Microsoft.AspNetCore.Http;

namespace Finova.Functions.Http;

/// <param name="Error">A sentence for people.</param>
/// <param name="Code">A name for programs. It never changes.</param>
public sealed record ErrorReply(
    string Error, string Code, string RequestId,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Detail = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] IReadOnlyDictionary<string, string>? Fields = null);

/// <summary>A refusal, in the API's one error format.</summary>
public sealed class Refused(Refusal refusal) : IResult
{
    public Task ExecuteAsync(HttpContext httpContext)
    {
        var call = Call.Of(httpContext);
        call.RefusalCode = refusal.Code;
        var body = JsonSerializer.SerializeToNode(
            new ErrorReply(refusal.Message, refusal.Code, call.RequestId, refusal.Detail, refusal.Fields), Wire.Options)!;
        if (refusal.Existing is { } existing) body[existing.Key] = JsonSerializer.SerializeToNode(existing.Value, Wire.Options);
        if (refusal.Kind == RefusalKind.Unauthenticated) httpContext.Response.Headers.WWWAuthenticate = "Bearer";
        httpContext.Response.Headers.ContentDisposition = default;
        return Replies.WriteAsync(httpContext, (int)refusal.Kind, body);
    }
}
