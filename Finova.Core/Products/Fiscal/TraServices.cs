using Finova.Core.Foundation;

namespace Finova.Core.Products;

/// <summary>
/// Chooses between TRA and its simulator. Test mode never reaches TRA, and the deployed app never simulates a live receipt.
/// </summary>
[Service]
public sealed class TraServices(Hosting hosting, ITra? real = null)
{
    private readonly SimulatedTra _simulator = new();

    public bool IsSimulated(Realm realm) => !realm.IsLive || (hosting.IsLocal && real?.IsConfigured != true);

    /// <summary>Null if TRA is not configured.</summary>
    public ITra? For(bool isSimulated) => isSimulated ? _simulator : real?.IsConfigured == true ? real : null;

    /// <summary>Accepts everything, except that it is down for as long as one documented TIN is the registered one.</summary>
    private sealed class SimulatedTra : ITra
    {
        private const string Down = "<TIN>999999999</TIN>";

        public bool IsConfigured => true;

        public Task<Result<(TraRegistration Registration, TraLogin Login)>> RegisterAsync(string document, string certificateSerial) =>
            Task.FromResult<Result<(TraRegistration, TraLogin)>>((
                new("TZ0000000000", "SIMULATED", null, "SIMULATED SELLER", ["NOT A REAL RECEIPT"], "SIMULATED", "SIM000", NextCounter: 1),
                new(document.Contains(Down, StringComparison.Ordinal) ? Down : "simulator", "simulator")));

        public Task<TraFailure?> UploadAsync(FiscalKind kind, string document, string certificateSerial, TraLogin login) =>
            Task.FromResult(login.Username == Down ? new TraFailure("The simulated TRA is down.") : null);
    }
}
