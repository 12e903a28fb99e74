using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Operations;

namespace Finova.Tests.Ledger;

public class TanQrTests
{
    [Theory]
    [InlineData("Café São José", "5913Cafe Sao Jose"), InlineData("St Mary’s 🎓", "5909St Mary's"), InlineData("🎓", "5906FINOVA")]
    public void A_name_is_written_in_plain_letters(string name, string element) =>
        Assert.Contains(element, TanQr.For(new LipaNumber("63675386"), name, amount: null, new LipaNumberSettings()));

    [Theory, InlineData("6360000-6369999", null, false), InlineData("2270000-2279999", null, true)]
    [InlineData("2270000-2279999", "02501", false)]
    public void A_range_that_is_not_Selcoms_needs_its_own_acquirer_id(string range, string? acquirer, bool isRefused)
    {
        var settings = new Settings { LipaNumbers = new() { LiveRanges = range, AcquirerId = acquirer } };
        Assert.Equal(isRefused, SettingsCheck.Problems(settings, Hosting.Deployed).Any(problem => problem.Contains("AcquirerId")));
    }
}
