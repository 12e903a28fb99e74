namespace Finova.Local;

/// <summary>Something the user can put right. The message is one sentence that says how, and is all that is printed.</summary>
public sealed class StartupException(string message, Exception? inner = null) : Exception(message, inner);
