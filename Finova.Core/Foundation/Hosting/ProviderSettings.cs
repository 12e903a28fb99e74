namespace Finova.Core.Foundation;

public sealed class SettlementMachineSettings
{
    public Uri? Url { get; init; }
    public string? Secret { get; init; }
    public string? PreviousSecret { get; init; }

    /// <summary>The current one first.</summary>
    public IEnumerable<string> Secrets => new[] { Secret, PreviousSecret }.Where(secret => !string.IsNullOrEmpty(secret))!;
}

public sealed class BeemSettings
{
    public Uri? Url { get; init; }
    public string? ApiKey { get; init; }
    public string? SecretKey { get; init; }
    public string SenderName { get; init; } = "INFO";
}

public sealed class SelcomSettings
{
    public Uri? Url { get; init; }
    public string? ApiKey { get; init; }
    public string? ApiSecret { get; init; }
    public string? Vendor { get; init; }

    /// <summary>These are needed only for payouts.</summary>
    public string? Pin { get; init; }

    public string? SenderAccount { get; init; }
    public string? SenderName { get; init; }
    public string? SenderMsisdn { get; init; }
    public string Purpose { get; init; } = "GIFT";
}

public sealed class FlutterwaveSettings
{
    public Uri? Url { get; init; }
    public string? SecretKey { get; init; }
    public string? WebhookHash { get; init; }

    /// <summary>The operator's own. Flutterwave wants an email with every charge, and a wallet's owner may have none.</summary>
    public string? Email { get; init; }

    /// <summary>With commas between them.</summary>
    public string BankTransferCurrencies { get; init; } = "";
}

public sealed class WhatsAppSettings
{
    /// <summary>With the API's version, such as <c>https://graph.facebook.com/v23.0</c>.</summary>
    public Uri? Url { get; init; }

    public string? PhoneNumberId { get; init; }
    public string? AccessToken { get; init; }

    /// <summary>A template is named with this and the message's kind, such as <c>finova_reminder</c>.</summary>
    public string TemplatePrefix { get; init; } = "finova_";
}

public sealed class SmtpSettings
{
    /// <summary><c>smtp://host:587</c> for STARTTLS, or <c>smtps://host:465</c>.</summary>
    public Uri? Url { get; init; }

    public string? Username { get; init; }
    public string? Password { get; init; }
    public string? From { get; init; }
}

public sealed class TraSettings
{
    public Uri? Url { get; init; }
    public Uri VerifyUrl { get; init; } = new("https://verify.tra.go.tz/");

    /// <summary>How a certificate's serial number is spelt in <c>Cert-Serial</c>, which TRA does not document.</summary>
    public string CertSerialForm { get; init; } = "upper";
}
