using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

public enum SettlementMethod { MobileMoney, Bank }

/// <summary>A wallet or a bank account. Only the fields of its method are set.</summary>
public sealed record Destination(
    SettlementMethod SettlementMethod, PhoneNumber? Msisdn = null, string? MobileProvider = null, string? BankName = null,
    string? BankAccountNumber = null, string? BankAccountName = null, string? BankBranch = null, string? BankSwift = null)
{
    /// <summary>As people read it.</summary>
    [JsonIgnore]
    public string Written => SettlementMethod == SettlementMethod.MobileMoney
        ? $"{MobileProvider} {Msisdn}".Trim()
        : string.Join(", ", new[] { BankName, BankBranch, BankSwift, BankAccountNumber, BankAccountName }.OfType<string>());
}

/// <summary>The fields in which a request gives a <see cref="Destination"/>.</summary>
public abstract class DestinationFields : Request
{
    [NotClearable] public SettlementMethod? SettlementMethod { get; init; }

    [Description("For `mobile_money`: the wallet's phone number.")]
    public PhoneNumber? Msisdn { get; init; }

    [MaxLength(40),
        Description("For `mobile_money`: the wallet, such as `MPESA`. Numbers are portable, so any prefix goes with any wallet.")]
    public string? MobileProvider { get; init; }

    public string? BankName { get; init; }
    [MaxLength(34)] public string? BankAccountNumber { get; init; }
    public string? BankAccountName { get; init; }
    public string? BankBranch { get; init; }
    [MaxLength(11)] public string? BankSwift { get; init; }

    /// <summary>Lays these fields over an existing destination, if any, and notes what is missing or out of place.</summary>
    internal Destination? DestinationOver(Destination? old, Problems problems)
    {
        var method = SettlementMethod ?? old?.SettlementMethod;
        if (method is null)
        {
            problems.Add(nameof(SettlementMethod), "is required");
            return null;
        }
        var isWallet = method == Merchants.SettlementMethod.MobileMoney;
        if (Msisdn is { IsMobile: false }) problems.Add(nameof(Msisdn), "must be a mobile number");
        return new Destination(
            method.Value,
            Pick(nameof(Msisdn), Msisdn, old?.Msisdn, isWallet),
            Pick(nameof(MobileProvider), MobileProvider, old?.MobileProvider, isWallet),
            Pick(nameof(BankName), BankName, old?.BankName, !isWallet),
            Pick(nameof(BankAccountNumber), BankAccountNumber, old?.BankAccountNumber, !isWallet),
            Pick(nameof(BankAccountName), BankAccountName, old?.BankAccountName, !isWallet),
            Pick(nameof(BankBranch), BankBranch, old?.BankBranch, !isWallet, isRequired: false),
            Pick(nameof(BankSwift), BankSwift, old?.BankSwift, !isWallet, isRequired: false));

        T? Pick<T>(string name, T? given, T? kept, bool applies, bool isRequired = true) where T : class
        {
            var value = given ?? (Has(name) ? null : kept);
            if (!applies && given is not null) problems.Add(name, $"does not go with settlement_method {method.Value.Name()}");
            if (applies && isRequired && value is null) problems.Add(name, $"is required with settlement_method {method.Value.Name()}");
            return applies ? value : null;
        }
    }
}
