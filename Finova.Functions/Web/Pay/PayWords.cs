using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Products;

namespace Finova.Functions.Web.Pay;

/// <summary>What both kinds of page say about an attempt to pay.</summary>
public static class PayWords
{
    /// <summary>The Swahili, or the English.</summary>
    public static string Say(this Language language, string swahili, string english) => language == Language.Sw ? swahili : english;

    public static Language LanguageOf(Visit visit, Language usual) =>
        visit.Asked("lang") switch { "en" => Language.En, "sw" => Language.Sw, _ => usual };

    public static (string Tone, string Text) Paused(Language language) => ("bad", language.Say(
        "Malipo yamesitishwa kwa sasa. Usilipe. Wasiliana na aliyekutumia.",
        "Payments are paused at present. Do not pay. Ask whoever sent this."));

    /// <summary>Null if there has been none, or it was paid.</summary>
    public static (string Tone, string Text)? About(Language language, Refusal? refusal, PaymentRequest? request) => request switch
    {
        _ when refusal is not null => ("bad", Explain(language, refusal)),
        { IsOpen: true, Channel: RequestChannel.MobileMoney, NextAction: null } => ("warn", language.Say(
            "Hatujui kama ombi limefika kwenye simu yako. Lisipofika, tumia Lipa Namba.",
            "We do not know whether the prompt reached your phone. If none comes, use the Lipa Number.")),
        { IsOpen: true, Channel: RequestChannel.MobileMoney } =>
            ("good", language.Say("Angalia simu yako, kisha weka namba yako ya siri hapo.",
                "Look at your phone, and enter your PIN there.")),
        { IsOpen: true } => ("warn", language.Say(
            "Tunasubiri uthibitisho. Kama umelipa, usilipe tena.", "We are waiting for confirmation. If you have paid, do not pay again.")),
        { PaymentId: null } => ("bad", language.Say(
            "Malipo hayakufanikiwa. Jaribu tena, au tumia Lipa Namba.",
            "The payment did not go through. Try again, or use the Lipa Number.")),
        _ => null,
    };

    public static string Of(Language language, PayerLineKind kind) => kind switch
    {
        PayerLineKind.BroughtForward => language.Say("Salio la awali", "Brought forward"),
        PayerLineKind.Bill => language.Say("Bili", "Bill"),
        PayerLineKind.Change => language.Say("Bili imebadilishwa", "Bill changed"),
        PayerLineKind.FeeWaived => language.Say("Gharama ya huduma imesamehewa", "Service fee waived"),
        PayerLineKind.Closed => language.Say("Bili imefungwa", "Bill closed"),
        PayerLineKind.Payment => language.Say("Malipo", "Payment"),
        PayerLineKind.Returned => language.Say("Malipo yamerudishwa au kubatilishwa", "Payment returned or reversed"),
        PayerLineKind.MovedAway => language.Say("Malipo yamehamishwa", "Payment moved elsewhere"),
        _ => language.Say("Ziada imewekwa kando", "Extra, set aside"),
    };

    private static string Explain(Language language, Refusal refusal) =>
        refusal.Kind == RefusalKind.TooMany ? language.Say(
            "Ombi hili halikutumwa, kwa sababu kumekuwa na mengi. Subiri kidogo, au tumia Lipa Namba.",
            "This request was not sent, as there have been too many. Wait a while, or use the Lipa Number.")
        : refusal.Fields?.ContainsKey("phone") == true
            ? language.Say("Andika namba sahihi ya simu, kama 0712 000 001.", "Enter a valid mobile number, like 0712 000 001.")
        : refusal.Fields?.ContainsKey("email") == true ? language.Say("Andika barua pepe sahihi.", "Enter a valid email address.")
        : refusal.Fields?.ContainsKey("amount") == true
            ? language.Say("Andika kiasi sahihi, kama 50,000.", "Enter a valid amount, like 50,000.")
        : language.Say("Njia hii haipatikani sasa. Tumia Lipa Namba.", "This way to pay is not available now. Use the Lipa Number.");
}
