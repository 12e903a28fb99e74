using Finova.Core.Foundation;
using Finova.Core.Merchants;
using Finova.Core.Products;

namespace Finova.Functions.Web.Billing;

/// <summary>An invoice's codes as people read them.</summary>
public static class BillingWords
{
    public static string Of(TaxCode code, Percent rate) => code.Value switch
    {
        "A" => "Standard",
        "B" => "Special rate",
        "C" => "Zero-rated",
        "D" => "Special relief",
        _ => "Exempt",
    } + (rate.Value == 0 ? "" : FormattableString.Invariant($" {rate.Value:0.##} %"));

    public static string Of(MessageChannel channel) => channel switch
    {
        MessageChannel.Sms => "SMS",
        MessageChannel.Whatsapp => "WhatsApp",
        MessageChannel.Email => "Email",
        _ => "No message",
    };

    public static string Of(Language language) => language == Language.Sw ? "Kiswahili" : "English";

    public static IEnumerable<(string Value, string Label)> Channels =>
        Enum.GetValues<MessageChannel>().Select(one => (one.Name(), Of(one)));

    public static IEnumerable<(string Value, string Label)> Languages => Enum.GetValues<Language>().Select(one => (one.Name(), Of(one)));
}
