using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace Finova.Functions.Http;

internal static class Failures
{
    /// <summary>Runs the rest of the pipeline, and answers for it if it throws.</summary>
    public static async Task CatchAsync(HttpContext http, RequestDelegate next, ILogger log)
    {
        try
        {
            await next(http);
        }
        catch (Exception error)
        {
            var isCallers = error is BadHttpRequestException
                || (error is OperationCanceledException or IOException && http.RequestAborted.IsCancellationRequested);
            if (!isCallers) log.LogError(error, "Request {RequestId} failed.", Call.Of(http).RequestId);
            var refusal = isCallers ? Refusal.Invalid("invalid_body", "The body could not be read to its end.") : RefusalFor(error);
            // Half of a download must not look like the whole.
            if (http.Response.HasStarted) http.Abort();
            else await new Refused(refusal).ExecuteAsync(http);
        }
    }

    private static Refusal RefusalFor(Exception error) => error switch
    {
        UnavailableException => new(RefusalKind.NotStored, "not_stored", "Finova's storage did not answer. Send the request again."),
        NewerFormatException => new(RefusalKind.NotStored, "newer_format", error.Message),
        _ => new(RefusalKind.NotStored, "internal_error", "Something went wrong in Finova. Send the request again."),
    };
}
