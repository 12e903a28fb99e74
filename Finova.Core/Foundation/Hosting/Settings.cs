namespace Finova.Core.Foundation;

/// <summary>The <c>Finova</c> configuration section. In the environment, <c>Tips.LiveToken</c> is <c>Finova__Tips__LiveToken</c>.</summary>
public sealed class Settings
{
    public StorageSettings Storage { get; init; } = new();

    /// <summary>A second account, for the backups and the logs. It may be left unset.</summary>
    public StorageSettings Archive { get; init; } = new();

    public VaultSettings Vault { get; init; } = new();
    public TipsSettings Tips { get; init; } = new();
    public LipaNumberSettings LipaNumbers { get; init; } = new();
    public RateLimitSettings RateLimit { get; init; } = new();
    public SettlementMachineSettings SettlementMachine { get; init; } = new();
    public PayoutSettings Payouts { get; init; } = new();
    public BeemSettings Beem { get; init; } = new();
    public SelcomSettings Selcom { get; init; } = new();
    public FlutterwaveSettings Flutterwave { get; init; } = new();

    public WhatsAppSettings WhatsApp { get; init; } = new();
    public SmtpSettings Smtp { get; init; } = new();
    public TraSettings Tra { get; init; } = new();
    public TaxSettings Tax { get; init; } = new();

    /// <summary>Where others reach this deployment.</summary>
    public Uri? PublicUrl { get; init; }

    /// <summary>The client id of the user-assigned identity that reaches storage and the vault.</summary>
    public string? ManagedIdentityClientId { get; init; }
}

public sealed class StorageSettings
{
    public string? ConnectionString { get; init; }
    public string? AccountName { get; init; }
}

public sealed class VaultSettings
{
    public Uri? Url { get; init; }
    public string? File { get; init; }
}

/// <summary>A previous token is accepted beside the current one, so that a token can be changed without losing a notification.</summary>
public sealed class TipsSettings
{
    public string? LiveToken { get; init; }
    public string? PreviousLiveToken { get; init; }
    public string? TestToken { get; init; }
    public string? PreviousTestToken { get; init; }
}

public sealed class LipaNumberSettings
{
    public const string SelcomAcquirerId = "03998";

    /// <summary>The ranges that the operator holds, without check digits: <c>6360000-6369999,6380000-6380999</c>.</summary>
    public string LiveRanges { get; init; } = "";

    /// <summary>Whose numbers those are. It may be left out only for Selcom's.</summary>
    public string? AcquirerId { get; init; }

    public string City { get; init; } = "DAR ES SALAAM";
    public string Postcode { get; init; } = "11000";
}

public sealed class PayoutSettings
{
    public const string Machine = "settlement_machine", Selcom = "selcom";

    /// <summary>Who pays out shillings. Other currencies always go to the settlement machine.</summary>
    public string Rail { get; init; } = Machine;

    /// <summary>The most that one batch pays to a wallet, in shillings.</summary>
    public long WalletCap { get; init; } = 3_000_000;

    /// <summary>How long live payouts wait after staff approve a changed destination, so that its owners can stop it.</summary>
    public int NewDestinationHours { get; init; } = 24;

    public FeeAccountSettings FeeAccount { get; init; } = new();
}

/// <summary>The operator's own bank account, which is the only place that fees can be withdrawn to.</summary>
public sealed class FeeAccountSettings
{
    public string? BankName { get; init; }
    public string? Number { get; init; }
    public string? Name { get; init; }
    public string? Swift { get; init; }
}

public sealed class TaxSettings
{
    public string Rates { get; init; } = "A=18";
}

public sealed class RateLimitSettings
{
    public int PerSecond { get; init; } = 100;

    /// <summary>From one address, of the requests that need no sign-in and cost a password's hash or a call to a provider.</summary>
    public int UnsignedPerMinute { get; init; } = 120;

    /// <summary>A header in which a proxy that can be trusted gives the caller's address.</summary>
    public string? AddressHeader { get; init; }
}
