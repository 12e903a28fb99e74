using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Products;

namespace Finova.Core.Operations;

/// <summary>Finds, at start, the settings that would otherwise fail in the middle of a payment. No sentence shows a value.</summary>
public static class SettingsCheck
{
    private const int MinSecretLength = 32, MinDistinctCharacters = 10;

    public static IEnumerable<string> Problems(Settings settings, Hosting hosting) =>
        Rules(settings).Concat(hosting.IsLocal ? [] : DeployedRules(settings)).OfType<string>().Distinct();

    private static IEnumerable<string?> Rules(Settings settings)
    {
        var (tips, numbers) = (settings.Tips, settings.LipaNumbers);
        yield return Must(settings.RateLimit.PerSecond > 0, "RateLimit__PerSecond", "must be at least 1");
        yield return Must(settings.RateLimit.UnsignedPerMinute > 0, "RateLimit__UnsignedPerMinute", "must be at least 1");
        yield return Must(settings.Payouts.NewDestinationHours is >= 0 and <= 720, "Payouts__NewDestinationHours", "must be from 0 to 720");
        yield return Must(
            settings.Payouts.WalletCap is > 0 and <= (long)Amount.Max, "Payouts__WalletCap", "must be a number of shillings above 0");
        yield return NumberRange.ParseList(numbers.LiveRanges).Refusal is { } ranges
            ? Must(false, "LipaNumbers__LiveRanges", ranges.Message)
            : null;
        yield return TaxRates.Parse(settings.Tax.Rates).Refusal is { } rates ? Must(false, "Tax__Rates", rates.Message) : null;
        yield return Must(IsWebUrl(settings.Tra.VerifyUrl), "Tra__VerifyUrl", "must be an absolute http or https URL");
        yield return Must(settings.Tra.CertSerialForm is "upper" or "lower" or "upper_spaced" or "lower_spaced",
            "Tra__CertSerialForm", "must be upper, lower, upper_spaced or lower_spaced");
        yield return Must(numbers.AcquirerId is null || IsFiveDigits(numbers.AcquirerId), "LipaNumbers__AcquirerId", "must be five digits");
        yield return Must(IsFiveDigits(numbers.Postcode), "LipaNumbers__Postcode", "must be five digits");
        yield return Must(!new[] { tips.LiveToken, tips.PreviousLiveToken }.Intersect([tips.TestToken, tips.PreviousTestToken]).Any(IsSet),
            "Tips__TestToken", "must differ from the live token, since the token decides the mode");
        yield return Must(IsWebUrl(settings.PublicUrl), "PublicUrl", "must be an absolute http or https URL");
        yield return Must(settings.Payouts.Rail is PayoutSettings.Machine or PayoutSettings.Selcom,
            "Payouts__Rail", $"must be {PayoutSettings.Machine} or {PayoutSettings.Selcom}");
        var (ledger, archive) = (settings.Storage, settings.Archive);
        yield return Must(!(IsSet(archive.AccountName) && archive.AccountName == ledger.AccountName)
            && !(IsSet(archive.ConnectionString) && archive.ConnectionString == ledger.ConnectionString),
            "Archive__AccountName", "must be another account than the ledger's");
        var fees = settings.Payouts.FeeAccount;
        yield return Must(new[] { fees.BankName, fees.Number, fees.Name }.Count(IsSet) is 0 or 3,
            "Payouts__FeeAccount__Number", "must be set together with that account's BankName and Name");
        foreach (var (name, url, needs) in Providers(settings))
        {
            yield return Must(IsWebUrl(url), $"{name}__Url", "must be an absolute http or https URL");
            foreach (var (need, value) in needs)
                yield return Must(url is null || IsSet(value), $"{name}__{need}", "must be set, since that provider's URL is");
        }
        yield return Must(
            settings.Flutterwave.BankTransferCurrencies.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .All(code => Currency.Parse(code).Refusal is null), "Flutterwave__BankTransferCurrencies", "must be currencies, like TZS,UGX");
        yield return Must(settings.Beem.SenderName.Length <= 11, "Beem__SenderName", "must be at most 11 characters");
        foreach (var problem in MessageRules(settings.WhatsApp, settings.Smtp)) yield return problem;
    }

    private static IEnumerable<string?> MessageRules(WhatsAppSettings whatsApp, SmtpSettings smtp)
    {
        yield return Must((whatsApp.PhoneNumberId ?? "").All(char.IsAsciiDigit), "WhatsApp__PhoneNumberId", "must be only digits");
        yield return Must(!(whatsApp.AccessToken ?? "").Any(char.IsControl), "WhatsApp__AccessToken", "must be one line");
        yield return Must(whatsApp.TemplatePrefix.All(c => c is (>= 'a' and <= 'z') or (>= '0' and <= '9') or '_'),
            "WhatsApp__TemplatePrefix", "must be lower-case letters, digits and underscores");
        if (smtp.Url is null) yield break;
        yield return Must(smtp.Url is { IsAbsoluteUri: true, Scheme: "smtp" or "smtps", Host: not "", UserInfo: "" },
            "Smtp__Url", "must be like smtp://host:587 or smtps://host:465");
        yield return Must(Email.Parse(smtp.From ?? "").Refusal is null, "Smtp__From", "must be an email address");
        yield return Must(IsSet(smtp.Username) == IsSet(smtp.Password), "Smtp__Password", "must be set together with the username");
    }

    private static IEnumerable<string?> DeployedRules(Settings settings)
    {
        // With a connection string this is `func start` on a developer's machine, which needs less.
        var isOnAzure = !IsSet(settings.Storage.ConnectionString);
        var machine = settings.SettlementMachine;
        yield return Must(
            !isOnAzure || IsSet(settings.Storage.AccountName), "Storage__AccountName", "must name the ledger's storage account");
        yield return Must(settings.Vault.Url is { IsAbsoluteUri: true, Scheme: "https" }
            || (!isOnAzure && settings.Vault.Url is null && IsSet(settings.Vault.File)),
            "Vault__Url", "must be the key vault's https address");
        yield return Must(!isOnAzure || IsSet(settings.ManagedIdentityClientId), "ManagedIdentityClientId",
            "must be the client id of the app's identity");
        yield return Must(
            settings.PublicUrl is not null || (!isOnAzure && machine.Url is null && settings.Flutterwave.Url is null), "PublicUrl",
            "must be the address at which others reach this app");
        yield return Must(settings.Payouts.Rail != PayoutSettings.Selcom || settings.Selcom.Url is not null,
            "Selcom__Url", "must be set, since Selcom is the payout rail");
        var ranges = NumberRange.ParseList(settings.LipaNumbers.LiveRanges).IsOk(out var held, out _) ? held : [];
        yield return Must(!ranges.Any(range => range.NeedsAcquirerId(settings)), "LipaNumbers__AcquirerId",
            "must be the id of the aggregator that holds the live ranges, since they do not look like Selcom's");
        yield return Must(!isOnAzure || IsSet(settings.Tips.LiveToken), "Tips__LiveToken", "must be set, or no payment can come in");
        foreach (var (name, url, needs) in Providers(settings))
        {
            yield return Must(url is not { IsAbsoluteUri: true, Scheme: "http", IsLoopback: false }, $"{name}__Url", "must be https");
            foreach (var (need, value) in needs) yield return Resolved($"{name}__{need}", value);
        }
        yield return Secret("Flutterwave__WebhookHash", settings.Flutterwave.WebhookHash);
        yield return Resolved("Smtp__Username", settings.Smtp.Username);
        yield return Resolved("Smtp__Password", settings.Smtp.Password);
        yield return Secret("Tips__LiveToken", settings.Tips.LiveToken);
        yield return Secret("Tips__PreviousLiveToken", settings.Tips.PreviousLiveToken);
        yield return Secret("Tips__TestToken", settings.Tips.TestToken);
        yield return Secret("Tips__PreviousTestToken", settings.Tips.PreviousTestToken);
        yield return Secret("SettlementMachine__Secret", machine.Secret);
        yield return Secret("SettlementMachine__PreviousSecret", machine.PreviousSecret);
    }

    /// <summary>Each provider, with what it cannot do without.</summary>
    private static (string Name, Uri? Url, (string Name, string? Value)[] Needs)[] Providers(Settings settings)
    {
        var (beem, selcom, flutterwave) = (settings.Beem, settings.Selcom, settings.Flutterwave);
        (string, string?)[] toPayOut = settings.Payouts.Rail != PayoutSettings.Selcom ? [] :
        [
            ("Pin", selcom.Pin), ("SenderAccount", selcom.SenderAccount), ("SenderName", selcom.SenderName),
            ("SenderMsisdn", selcom.SenderMsisdn),
        ];
        return
        [
            ("SettlementMachine", settings.SettlementMachine.Url, [("Secret", settings.SettlementMachine.Secret)]),
            ("Beem", beem.Url, [("ApiKey", beem.ApiKey), ("SecretKey", beem.SecretKey)]),
            ("WhatsApp", settings.WhatsApp.Url,
                [("PhoneNumberId", settings.WhatsApp.PhoneNumberId), ("AccessToken", settings.WhatsApp.AccessToken)]),
            ("Selcom", selcom.Url, [("ApiKey", selcom.ApiKey), ("ApiSecret", selcom.ApiSecret), ("Vendor", selcom.Vendor), .. toPayOut]),
            ("Tra", settings.Tra.Url, []),
            ("Flutterwave", flutterwave.Url,
                [("SecretKey", flutterwave.SecretKey), ("WebhookHash", flutterwave.WebhookHash), ("Email", flutterwave.Email)]),
        ];
    }

    private static string? Secret(string name, string? value) => !IsSet(value) ? null
        : Resolved(name, value) ?? Must(value!.Length >= MinSecretLength && value.Distinct().Count() >= MinDistinctCharacters, name,
            $"is weak: give it at least {MinSecretLength} random characters");

    /// <summary>Azure passes on a reference that it cannot resolve as plain text, which anyone could guess.</summary>
    private static string? Resolved(string name, string? value) =>
        Must(value?.StartsWith("@Microsoft.KeyVault", StringComparison.OrdinalIgnoreCase) != true,
        name, "is a Key Vault reference that did not resolve: check that the secret exists and that the app's identity may read it");

    private static string? Must(bool holds, string name, string problem) => holds ? null : $"Finova__{name} {problem}.";

    private static bool IsSet(string? value) => !string.IsNullOrEmpty(value);

    private static bool IsFiveDigits(string text) => text.Length == 5 && text.All(char.IsAsciiDigit);

    private static bool IsWebUrl(Uri? url) => url is null or { IsAbsoluteUri: true, Scheme: "http" or "https" };
}
