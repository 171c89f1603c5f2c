using System.Text;
using SkuGrid.Planning;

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

    /// <summary>The user's own headers, each with the column that it stands for.</summary>
    public IReadOnlyList<(string Column, string Header)> Columns { get; init; } = [];

    public ItemDefaults Defaults { get; init; } = new();

    /// <summary>Reading stops after this many problems.</summary>
    public int MaxProblems { get; init; } = InputException.MaxProblems;

    /// <summary>Reads pairs such as sku=Artikel.</summary>
    public static (string Column, string Header)[] ParseColumns(IEnumerable<string>? pairs) =>
    [
        .. (pairs ?? []).Select(pair => pair.Split('=', 2, StringSplitOptions.TrimEntries) is [var column, var header] && Column.Normalize(column).Length > 0 && Column.Normalize(header).Length > 0
            ? (column, header)
            : throw new InputException("--column", $"'{pair}' is not a column and a header, such as sku=Artikel.")),
    ];
}

/// <summary>Bounds on input, well above what users bring, so that a wrong or hostile file is refused quickly.</summary>
internal static class Limits
{
    public const int Columns = 20_000, RowCharacters = 1_000_000, TitleRows = 20, EarliestYear = 1970, YearsAhead = 10, ClosureDays = 300;

    public const double Magnitude = 1e9;

    /// <summary>The most bytes that a packed file may unpack to. Tables pack up to about a hundredfold.</summary>
    public static long Unpacked(long packed) => Math.Clamp(200 * packed, 256L << 20, 16L << 30);

    public static bool Allows(DateOnly date, DateOnly today) => date.Year >= EarliestYear && date <= today.AddYears(YearsAhead);
}
