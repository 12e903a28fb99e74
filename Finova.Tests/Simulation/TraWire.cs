using System.Xml.Linq;
using Finova.Core.Foundation;
using Finova.Core.Products;

namespace Finova.Tests.Simulation;

/// <summary>One instance's calls to TRA, which knows one seller, keeps its books by TRA's rules, and drops an exact repeat.</summary>
public sealed class TraWire(World world, Wires wires) : ITra
{
    public bool IsConfigured => true;

    public Task<Result<(TraRegistration Registration, TraLogin Login)>> RegisterAsync(string document, string certificateSerial) =>
        wires.CallOutAsync<Result<(TraRegistration, TraLogin)>>(
            () => (new(world.Seller.RegId, "UIN", null, "SCHOOL", ["A", "B", "C"], "ILALA", "MFT7AB", world.Seller.NextCounter),
                new(world.Seller.Username, "password")),
            Refusal.Invalid("provider_unavailable", "No answer."));

    public Task<TraFailure> UploadAsync(FiscalKind kind, string document, string certificateSerial, TraLogin login) =>
        wires.CallOutAsync<TraFailure>(() =>
        {
            if (world.FiscalDocuments.Add(document)) world.Seller.Record(XElement.Parse(document).Elements().First());
            return null;
        }, new("No answer."));
}
