using Finova.Core.Foundation;

namespace Finova.Core.Products;

/// <summary>A line's unit price as a caller gave it. A negative one is a discount.</summary>
public sealed record LinePrice(Amount Size, bool IsDiscount) : IText<LinePrice>, INumberText
{
    public static Result<LinePrice> Parse(string text) =>
        Amount.Parse(text.StartsWith('-') ? text[1..] : text).Map(size => new LinePrice(size, text.StartsWith('-')));

    public static LinePrice Restore(string text) => Parse(text).Value;

    public Result<Money> In(Currency currency) => Size.In(currency).Map(money => IsDiscount ? -money : money);

    public override string ToString() => IsDiscount ? $"-{Size}" : Size.ToString();
}
