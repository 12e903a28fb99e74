using Finova.Core.Foundation;
using Microsoft.Extensions.Logging;

namespace Finova.Local.Triggers;

internal static class Failures
{
    extension(Exception failure)
    {
        /// <summary>One line. The storage clients wrap a cause in every try they made, and append the response's headers.</summary>
        public string Reason =>
            (failure is AggregateException { InnerException: { } first } ? first : failure).Message.Split('\n')[0].Trim();
    }

    /// <summary>An outage gets one line. Anything else is a bug, and gets its stack.</summary>
    public static void FunctionFailed(this ILogger log, string function, Exception failure) =>
        log.LogWarning(failure is UnavailableException ? null : failure, "{Function} failed: {Reason}", function, failure.Reason);
}
