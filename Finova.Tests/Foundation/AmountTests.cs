using System.Globalization;
using CsCheck;
using Finova.Core.Foundation;

namespace Finova.Tests.Foundation;

public sealed class AmountTests
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    private static readonly Gen<decimal> Amounts =
        Gen.Select(Gen.Long[0, 100_000_000_000_000], Gen.Int[0, 12], (cents, cut) => cents / (long)Math.Pow(10, cut) / 100m);

    [Theory]
    [InlineData("502500", "502500"), InlineData("502500.00", "502500"), InlineData("502,500.00", "502500")]
    [InlineData("500,000", "500000"), InlineData("500 000", "500000"), InlineData("500\u00A0000", "500000")]
    [InlineData("500,000/=", "500000"), InlineData("TSh 500,000", "500000"), InlineData("Tsh.500,000/-", "500000")]
    [InlineData("500000 TZS", "500000"), InlineData("1.500.000", "1500000"), InlineData("500.000,50", "500000.5")]
    [InlineData("502500,00", "502500"), InlineData("502500.0000", "502500"), InlineData("000000502500", "502500")]
    public void A_written_amount_is_read_as_its_writer_meant(string text, string amount) =>
        Assert.Equal(amount, WrittenAmount.Parse(text).Value.ToString());

    [Theory]
    [InlineData("500.000", "could mean"), InlineData("TSh 500.000/=", "could mean"), InlineData("1.500", "could mean")]
    [InlineData("0500.000", "could mean"), InlineData("050.000", "could mean")]
    [InlineData("5,00,000", "not an amount"), InlineData("500,0000", "not an amount"), InlineData("500k", "not an amount")]
    [InlineData("500\n000", "not an amount"), InlineData("500\t000", "not an amount"), InlineData("5.025E+05", "not an amount")]
    [InlineData("KSh 500", "not an amount"), InlineData("(500)", "not an amount"), InlineData("٥٠٠", "not an amount")]
    [InlineData("-500", "negative"), InlineData("1000.005", "two decimals"), InlineData("1,000,000,000,001", "at most 1000000000000")]
    public void A_written_amount_that_is_doubtful_is_refused_by_name(string text, string reason) =>
        Assert.Contains(reason, WrittenAmount.Parse(text).Refusal?.Message);

    [Fact]
    public void An_amount_in_any_local_style_is_read_rightly_or_refused_as_ambiguous() => Gen.Select(
        Amounts,
        Inputs.Among(("", "."), (",", "."), (" ", "."), ("\u202F", ","), (".", ","), ("", ",")),
        Inputs.Among("#,0.##", "#,0.00"),
        Inputs.Among("{0}", " {0} ", "TSh {0}", "TZS{0}", "{0}/=", "Sh. {0}/-", "{0} tzs")).ForAll(input =>
        {
            var (amount, (thousands, point), digits, frame) = input;
            var number = amount.ToString(digits, new NumberFormatInfo { NumberGroupSeparator = thousands, NumberDecimalSeparator = point });
            var read = WrittenAmount.Parse(string.Format(Invariant, frame, number));
            if (thousands == "." && amount is >= 1000 and < 1_000_000 && !number.Contains(','))
                Assert.Contains("could mean", read.Refusal?.Message);
            else
                Assert.Equal(amount, read.Value.Value);
        });

    [Fact]
    public void A_written_amount_never_gains_or_loses_a_digit() =>
        Inputs.Text("502,500.00", "TSh 500 000/=", "1.500.000,25", "500.000", "7").AreReadOrRefused(WrittenAmount.Parse, (text, amount) =>
        {
            Assert.InRange(amount.Value, 0, Amount.Max);
            Assert.Equal(Significant(text), Significant(amount.ToString()));
        });

    [Fact]
    public void An_api_amount_is_plain_digits_and_means_what_they_say() =>
        Inputs.Text("502500", "502500.00", "0.5", "1000000000000").AreReadOrRefused(Amount.Parse, (text, amount) =>
        {
            Assert.Matches(@"\A[0-9]+(\.[0-9]{1,2})?\z", text);
            Assert.Equal(decimal.Parse(text, Invariant) * 100, amount.In(Currency.Tzs).Value.Minor);
            Assert.InRange(amount.Value, 0, Amount.Max);
        });

    [Fact]
    public void Money_as_the_api_writes_it_reads_back() => Amounts.ForAll(amount =>
    {
        var money = new Money((long)(amount * 100), Currency.Tzs);
        Assert.All([money.Text, money.ShortText], text => Assert.Equal(money, Amount.Parse(text).Value.In(Currency.Tzs).Value));
    });

    [Fact]
    public void A_percentage_is_plain_digits_from_0_to_100() =>
        Inputs.Text("0.5", "100", "12.3456").AreReadOrRefused(Percent.Parse, (text, percent) =>
        {
            Assert.Matches(@"\A[0-9.]+\z", text);
            Assert.InRange(percent.Value, 0, 100);
            Assert.Equal(decimal.Parse(text, Invariant) * 10_000, percent.OfRoundedDown(new Money(1_000_000, Currency.Tzs)).Minor);
        });

    private static string Significant(string text) => string.Concat(text.Where(char.IsNumber)).Trim('0');
}
