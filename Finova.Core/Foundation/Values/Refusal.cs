namespace Finova.Core.Foundation;

/// <summary>Each value is the HTTP status that the API answers with.</summary>
public enum RefusalKind
{
    Invalid = 400,
    Unauthenticated = 401,
    Forbidden = 403,
    NotFound = 404,
    WrongMethod = 405,
    Conflict = 409,
    TooLarge = 413,
    TooMany = 429,
    NotStored = 500,
}

/// <summary>An expected failure. Programs match on <paramref name="Code"/>, so a code never changes.</summary>
public sealed record Refusal(RefusalKind Kind, string Code, string Message, string? Detail = null)
{
    /// <summary>What is wrong with each bad field, by its name.</summary>
    public IReadOnlyDictionary<string, string>? Fields { get; init; }

    /// <summary>The object that is in the way, under its API name.</summary>
    public KeyValuePair<string, object>? Existing { get; init; }

    public static Refusal TooLargeToStore { get; } =
        new(RefusalKind.TooLarge, "too_large_to_store", "This is too large to store. Shorten its text or its metadata.");

    public static Refusal Invalid(string code, string message) => new(RefusalKind.Invalid, code, message);

    public static Refusal InvalidState(string message) => Invalid("invalid_state", message);

    public static Refusal Forbidden(string code, string message) => new(RefusalKind.Forbidden, code, message);

    public static Refusal NotFound(string what) => new(RefusalKind.NotFound, "not_found", $"There is no such {what}.");

    /// <summary>Why a value does not parse, worded to follow a field's name: "must be ...".</summary>
    public static Refusal BadValue(string problem) => Invalid("invalid_value", problem);

    public static Refusal BadField(string name, string problem) => BadFields(new Dictionary<string, string> { [name] = problem });

    public static Refusal BadFields(IReadOnlyDictionary<string, string> fields) =>
        Invalid("invalid_request",
            string.Join(" ", fields.Take(10).Select(field => $"{field.Key} {field.Value}."))) with
        { Fields = fields };
}
