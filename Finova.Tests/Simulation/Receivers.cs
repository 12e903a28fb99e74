using System.Text;
using System.Text.Json;
using Finova.Core.Merchants;

namespace Finova.Tests.Simulation;

public sealed record Delivery(Uri Url, string Signature, string Body, bool WasAccepted)
{
    public JsonElement Json { get; } = JsonElement.Parse(Body);
}

/// <summary>All of the merchants' servers.</summary>
public sealed class Receivers(World world)
{
    public List<Delivery> Seen { get; } = [];

    /// <summary>What they answer when they are not at fault.</summary>
    public int Status { get; set; } = 200;

    public ReceiverReply Receive(Uri url, IReadOnlyList<KeyValuePair<string, string>> headers, byte[] body)
    {
        var status = world.Chance.Of(world.Faults.Outsiders * 1.4) ? world.Chance.Pick(302, 404, 503) : Status;
        Seen.Add(new Delivery(url, headers.Single(header => header.Key == "X-Webhook-Signature").Value, Encoding.UTF8.GetString(body),
            status == 200));
        return new ReceiverReply(status, "", null);
    }
}
