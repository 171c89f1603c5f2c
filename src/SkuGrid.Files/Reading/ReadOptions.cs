using System.Text;

namespace SkuGrid.Files;

internal enum DateOrder
{
    DayFirst,
    MonthFirst,
}

internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>Settles what a file cannot show by itself. Whatever is null is taken from the file.</summary>
internal sealed record ReadOptions
{
    /// <summary>The present date, which bounds how far ahead a sale can be dated.</summary>
    public required DateOnly Today { get; init; }

    /// <summary>The most rows of one table.</summary>
    public int MaxRows { get; init; } = int.MaxValue;

    public DateOrder? DateOrder { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    /// <summary>The code page of files that are neither UTF-8 nor UTF-16.</summary>
    public Encoding? Encoding { get; init; }
}

/// <summary>Bounds on input, well above what users bring, so that a wrong or hostile file is refused quickly.</summary>
internal static class Limits
{
    public const int Columns = 20_000, RowCharacters = 1_000_000, TitleRows = 20, EarliestYear = 1970, YearsAhead = 10;

    public const double Magnitude = 1e9;

    public static bool Allows(DateOnly date, DateOnly today) => date.Year >= EarliestYear && date <= today.AddYears(YearsAhead);
}
