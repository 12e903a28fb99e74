using System.Text;
using System.Text.Json;
using Finova.Core.Merchants;
using Finova.Payments;
using Finova.Tests.Support;

namespace Finova.Tests.Compatibility;

public sealed class VectorTests
{
    internal static readonly string VectorsFile = Repository.PathOf("sdk/signature-vectors.json");

    internal static readonly Vector[] Vectors =
        JsonElement.Parse(File.ReadAllText(VectorsFile)).GetProperty("vectors").Deserialize<Vector[]>(JsonSerializerOptions.Web);

    public static TheoryData<string> Names => [.. Vectors.Select(vector => vector.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_server_and_the_dotnet_verifier_agree_with_the_vector(string name)
    {
        var vector = Vectors.Single(each => each.Name == name);
        var (body, now) = (Encoding.UTF8.GetBytes(vector.Body), DateTimeOffset.FromUnixTimeSeconds(vector.Now));
        var verifier = new WebhookVerifier(vector.Secrets) { Clock = new StoppedClock(now) };

        Assert.Equal(vector.Result == "valid", Signature.Verify(vector.Header, body, vector.Secrets, now) is null);
        if (vector.Result == "valid")
        {
            Assert.Equal(
                (4821, 4821), (verifier.Verify(body, vector.Header).WebhookId, verifier.Verify(vector.Body, vector.Header).WebhookId));
        }
        else
        {
            Assert.Equal(vector.Result, Assert.Throws<WebhookVerificationException>(() => verifier.Verify(body, vector.Header)).Code);
        }
    }

    [Fact]
    public void A_verifier_refuses_an_empty_secret()
    {
        Assert.Throws<ArgumentException>(() => new WebhookVerifier());
        Assert.Throws<ArgumentException>(() => new WebhookVerifier("whsec_abc", ""));
    }

    [Fact]
    public void A_verifier_given_a_parsed_object_asks_for_the_raw_body()
    {
        // Only a late-bound call gets this far: the compiler refuses any other, in the same words.
        dynamic parsed = JsonElement.Parse("{}");
        Assert.Contains(
            "raw body", Assert.Throws<ArgumentException>(() => (object)new WebhookVerifier("whsec_abc").Verify(parsed, "")).Message);
    }

    internal sealed record Vector(string Name, string Result, string[] Secrets, long Now, string Header, string Body);

    private sealed class StoppedClock(DateTimeOffset now) : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => now;
    }
}
