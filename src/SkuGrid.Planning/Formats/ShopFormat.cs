using SkuGrid.Planning.Refusals;

namespace SkuGrid.Planning.Formats;

/// <summary>How a shop writes numbers and money. It changes no amount, and no file that a program reads.</summary>
/// <param name="Currency">A sign or a code, such as € or CHF; empty for none.</param>
/// <param name="Numbers">The decimal mark and the grouping.</param>
internal sealed record ShopFormat(string Currency, NumberStyle Numbers)
{
    private const int LongestCurrency = 5;

    public static ShopFormat Plain { get; } = new("", NumberStyle.All[0]);

    /// <param name="currency">As it was typed.</param>
    /// <param name="numbers">The example of a style; empty for the first.</param>
    public static ShopFormat Parse(string currency, string numbers)
    {
        string sign = currency.Trim();
        if (sign.Length > LongestCurrency || sign.Any(letter => char.IsDigit(letter) || char.IsControl(letter)))
        {
            throw new InputException(
                "currency",
                $"give a sign or a code of up to {LongestCurrency} letters, such as € or CHF."
            );
        }

        if (numbers.Length == 0)
            return Plain with { Currency = sign };

        if (NumberStyle.All.FirstOrDefault(style => style.Example == numbers) is { } known)
            return new(sign, known);

        string examples = string.Join(" or ", NumberStyle.All.Select(style => style.Example));
        throw new InputException("numbers", $"choose {examples}.");
    }

    /// <summary>Writes a number by a custom pattern of .NET, such as <c>#,0.##</c>.</summary>
    public string Number(double value, string pattern)
    {
        string text = value.ToString(pattern, Numbers.Marks);
        bool isNegativeZero = text.StartsWith('-') && !text.Any(digit => digit is >= '1' and <= '9');
        return isNegativeZero ? text[1..] : text;
    }

    /// <summary>The currency follows the amount where decimals have a comma, and leads it elsewhere.</summary>
    public string Money(double amount, string pattern = "#,0.00")
    {
        string number = Number(amount, pattern);
        if (Currency.Length == 0)
            return number;

        if (Numbers.HasDecimalComma)
            return number + NumberStyle.NoBreakSpace + Currency;

        string minus = number.StartsWith('-') ? "-" : "";
        string gap = char.IsLetter(Currency[^1]) ? NumberStyle.NoBreakSpace : "";
        return minus + Currency + gap + number.TrimStart('-');
    }
}
