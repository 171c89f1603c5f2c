using System.Security.Cryptography;
using System.Text;
using SkuGrid.Planning.Refusals;

namespace SkuGrid.Files;

/// <summary>The header of a file or sheet and its first rows, from which it is recognised.</summary>
/// <param name="source">The file or sheet.</param>
/// <param name="dialect">How it splits into cells.</param>
/// <param name="top">Its first rows, with their lines.</param>
/// <param name="titles">How many of them stand above the header.</param>
internal sealed class TableSample(
    ITableSource source,
    Dialect dialect,
    List<(int Line, string[] Cells)> top,
    int titles
)
{
    private const int FingerprintDigits = 32;

    private readonly Dictionary<int, ColumnProfile> profiles = [];

    public ITableSource Source => source;

    public string Name => source.Name;

    public Dialect Dialect => dialect;

    public Place HeaderPlace => new(Name, top[titles].Line);

    public string[] Names { get; } = top[titles].Cells;

    /// <summary>The names, normalized.</summary>
    public string[] Keys { get; } = [.. top[titles].Cells.Select(Column.Normalize)];

    /// <summary>The rows below the header that have more than one cell filled.</summary>
    public string[][] Rows { get; } =
    [.. top.Skip(titles + 1).Select(row => row.Cells).Where(cells => cells.Count(cell => cell.Length > 0) > 1)];

    /// <summary>The positions of the headers that are dates.</summary>
    public int[] DateHeaders =>
        field ??= [.. Positions.Where(at => Names[at].Any(char.IsAsciiDigit) && DateText.Readings(Names[at]).IsDate)];

    public IEnumerable<int> Positions => Enumerable.Range(0, Names.Length);

    /// <summary>The normalized names that are no dates.</summary>
    public string[] LastingKeys =>
        field ??= [.. Positions.Except(DateHeaders).Select(at => Keys[at]).Where(key => key.Length > 0)];

    public string Fingerprint => field ??= FingerprintOf(Names);

    /// <summary>Names a header, whatever its order and whichever dates it has columns for. It is stored.</summary>
    public static string FingerprintOf(string[] names)
    {
        IEnumerable<string> lasting = names.Where(name =>
            name.Length > 0 && !(name.Any(char.IsAsciiDigit) && DateText.Readings(name).IsDate)
        );
        string text = string.Join(',', lasting.Select(Column.Normalize).Order(StringComparer.Ordinal));
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)))[..FingerprintDigits];
    }

    public static string Cell(string[] row, int at) => at >= 0 && at < row.Length ? row[at] : "";

    public int PositionOf(string header) => Array.IndexOf(Keys, Column.Normalize(header));

    public bool Has(string header) => PositionOf(header) != TableHeader.Absent;

    /// <summary>Whether any word of a header is one of these.</summary>
    public bool Says(int at, string[] words) => Column.Words(Names[at]).Any(words.Contains);

    public ColumnProfile Profile(int at)
    {
        if (!profiles.TryGetValue(at, out ColumnProfile? profile))
        {
            profile = new([.. Rows.Select(row => Cell(row, at)).Where(cell => cell.Length > 0)], Rows.Length);
            profiles[at] = profile;
        }

        return profile;
    }

    public IRowSource OpenBelowHeader()
    {
        IRowSource rows = dialect.Open();
        for (int skipped = 0; skipped <= titles; skipped++)
            rows.Read();
        return rows;
    }
}
