namespace SkuGrid.Files;

/// <summary>Bounds on input, well above what users bring, so that a wrong or hostile file is refused quickly.</summary>
internal static class Limits
{
    public const int Columns = 20_000;
    public const int RowCharacters = 1_000_000;

    /// <summary>The most rows above a header.</summary>
    public const int TitleRows = 20;

    /// <summary>The most headers that a message quotes of a file that is not read.</summary>
    public const int HeadersShown = 12;

    public const int EarliestYear = 1970;
    public const int YearsAhead = 10;

    /// <summary>The longest that a supplier may be closed.</summary>
    public const int ClosureDays = 300;

    /// <summary>The longest that one row of events may last.</summary>
    public const int EventDays = 120;

    /// <summary>The largest number, of either sign.</summary>
    public const double Magnitude = 1e9;

    public const long Megabyte = 1 << 20;

    /// <summary>Tables pack up to about a hundredfold.</summary>
    private const long PackingRatio = 200;

    private const long AlwaysUnpacked = 256 * Megabyte;
    private const long MostUnpacked = 16 * 1024 * Megabyte;

    /// <summary>The most bytes that a packed file may unpack to.</summary>
    public static long Unpacked(long packed) => Math.Clamp(PackingRatio * packed, AlwaysUnpacked, MostUnpacked);

    public static bool Allows(DateOnly date, DateOnly today) =>
        date.Year >= EarliestYear && date <= today.AddYears(YearsAhead);
}
