using Finova.Core.Foundation;
using Finova.Core.Operations;

namespace Finova.Tests.Adapters;

public sealed class MessageSettingsTests
{
    [Fact]
    public void Whole_settings_pass() => Assert.Empty(Faulty(
        new() { Url = new("https://graph.example/v23.0"), PhoneNumberId = "1065", AccessToken = "token" },
        new() { Url = new("smtps://mail.example"), From = "billing@finova.example", Username = "finova", Password = "secret" }));

    [Fact]
    public void What_a_provider_lacks_is_named() => Assert.Equal(
        ["Smtp__From", "Smtp__Password", "WhatsApp__AccessToken", "WhatsApp__PhoneNumberId"],
        Faulty(new() { Url = new("https://graph.example/v23.0") }, new() { Url = new("smtp://mail.example"), Username = "finova" }));

    [Fact]
    public void What_is_malformed_or_unresolved_is_named() => Assert.Equal(
        ["Smtp__Password", "Smtp__Url", "WhatsApp__AccessToken", "WhatsApp__PhoneNumberId", "WhatsApp__TemplatePrefix", "WhatsApp__Url"],
        Faulty(
            new() { Url = new("http://graph.example"), PhoneNumberId = "+255712", AccessToken = "token\n", TemplatePrefix = "Finova-" },
            new() { Url = new("https://mail.example"), From = "a@finova.example", Username = "a", Password = "@Microsoft.KeyVault(x)" }));

    private static string[] Faulty(WhatsAppSettings whatsApp, SmtpSettings smtp) =>
    [
        .. SettingsCheck.Problems(new() { WhatsApp = whatsApp, Smtp = smtp }, Hosting.Deployed)
            .Except(SettingsCheck.Problems(new(), Hosting.Deployed))
            .Select(problem => problem.Split(' ')[0]["Finova__".Length..]).Order(StringComparer.Ordinal),
    ];
}
