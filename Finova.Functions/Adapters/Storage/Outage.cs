using System.Net.Sockets;
using Azure;
using Azure.Identity;

namespace Finova.Functions.Adapters;

/// <summary>Tells an Azure service that cannot be used just now from a mistake in the request.</summary>
internal static class Outage
{
    public static bool Caused(Exception error) => error switch
    {
        // Status 0 is no reply at all. 401 and 403 pass too: a new role assignment takes minutes to reach a service.
        RequestFailedException { Status: 0 or 401 or 403 or 408 or 429 or >= 500 } => true,
        RequestFailedException { ErrorCode: "TableBeingDeleted" or "QueueBeingDeleted" } => true,
        // The SDK gathers the failures of its tries, and reports its own time-out as a cancellation.
        AggregateException tries => tries.InnerExceptions.All(Caused),
        OperationCanceledException or IOException or HttpRequestException or AuthenticationFailedException => true,
        // HttpClient lets this out unwrapped when a connection is reset just after it was made.
        SocketException => true,
        _ => false,
    };
}
