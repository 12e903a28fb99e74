namespace Finova.Core.Foundation;

/// <summary>Tables, queues, blobs or the vault did not answer. The call may still have taken effect.</summary>
public sealed class UnavailableException(string message, Exception? inner = null) : Exception(message, inner);
