using System.Globalization;

namespace SkuGrid.Planning.Formats;

/// <summary>One way to write numbers.</summary>
/// <param name="Example">Shows it, and is the name under which it is chosen and stored.</param>
/// <param name="Marks">Its decimal mark and its grouping.</param>
internal sealed record NumberStyle(string Example, NumberFormatInfo Marks)
{
    public const string NoBreakSpace = "\u00A0";

    public static IReadOnlyList<NumberStyle> All { get; } =
    [
        Of("1,234.56", groupMark: ",", decimalMark: ".", groupSizes: [3]),
        Of("1.234,56", groupMark: ".", decimalMark: ",", groupSizes: [3]),
        Of("1 234,56", groupMark: NoBreakSpace, decimalMark: ",", groupSizes: [3]),
        Of("1'234.56", groupMark: "'", decimalMark: ".", groupSizes: [3]),
        Of("1,23,456.78", groupMark: ",", decimalMark: ".", groupSizes: [3, 2]),
    ];

    public bool HasDecimalComma => Marks.NumberDecimalSeparator == ",";

    // SkuGrid runs without the system's cultures, so the marks are set by hand.
    private static NumberStyle Of(string example, string groupMark, string decimalMark, int[] groupSizes)
    {
        var marks = new NumberFormatInfo
        {
            NumberGroupSeparator = groupMark,
            NumberDecimalSeparator = decimalMark,
            NumberGroupSizes = groupSizes,
        };
        return new(example, NumberFormatInfo.ReadOnly(marks));
    }
}
