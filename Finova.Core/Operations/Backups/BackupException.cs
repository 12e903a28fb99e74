namespace Finova.Core.Operations;

/// <summary>Why a backup or a restore did not happen, in a sentence for the operator.</summary>
public sealed class BackupException(string message, Exception? inner = null) : Exception(message, inner);
