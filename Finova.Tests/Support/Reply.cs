using System.Text;

namespace Finova.Tests.Support;

public sealed record Reply(string Request, int Status, IReadOnlyDictionary<string, string> Headers, byte[] Bytes)
{
    public string Text => Encoding.UTF8.GetString(Bytes);

    public JsonData Json => JsonData.Parse(Text);

    public string MediaType => Header("Content-Type")?.Split(';')[0];

    public string Header(string name) => Headers.GetValueOrDefault(name);

    /// <summary>Asserts the status, and gives the body or the object under <paramref name="name"/>.</summary>
    public JsonData Is(int status, string name = null)
    {
        Assert.True(Status == status, $"Expected {status}: {this}");
        return name is null ? Json : Json.At(name);
    }

    /// <summary>Asserts the status and the error format, and the <c>code</c> if one is given.</summary>
    public JsonData Fails(int status, string code = null)
    {
        var error = Is(status);
        Assert.NotEmpty(error["error"]);
        Assert.Matches("^[a-z][a-z_]+$", error["code"]);
        return error.Has(new { code = code ?? error["code"], request_id = Header("X-Request-Id") });
    }

    /// <summary>Asserts a 400 that names exactly these fields.</summary>
    public JsonData Rejects(params string[] fields)
    {
        var error = Fails(400);
        Assert.True(error.At("fields").Names.Order().SequenceEqual(fields.Order()), $"Expected {string.Join(", ", fields)}: {this}");
        return error;
    }

    public override string ToString() => $"{Request} answered {Status} {Text[..Math.Min(Text.Length, 2000)]}";
}

/// <summary>The same assertions on a reply still to come, so that a call and its check fit on one line.</summary>
public static class PendingReply
{
    public static async Task<JsonData> Is(this Task<Reply> reply, int status, string name = null) => (await reply).Is(status, name);

    public static async Task<JsonData> Fails(this Task<Reply> reply, int status, string code = null) => (await reply).Fails(status, code);

    public static async Task<JsonData> Rejects(this Task<Reply> reply, params string[] fields) => (await reply).Rejects(fields);

    public static async Task<JsonData> Has(this Task<JsonData> json, object expected) => (await json).Has(expected);
}
