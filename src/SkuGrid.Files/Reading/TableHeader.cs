using SkuGrid.Planning.Refusals;

namespace SkuGrid.Files;

/// <summary>
/// A table's header. Asking for a column claims it, so that the header knows which ones are not used.
/// </summary>
/// <param name="place">The header's file and line.</param>
/// <param name="names">Its cells, as the user wrote them.</param>
/// <param name="assigned">By <see cref="Column.Key"/>, the positions that do not follow from the names.</param>
internal sealed class TableHeader(Place place, string[] names, IReadOnlyDictionary<string, int> assigned)
{
    /// <summary>The position of a column that the table does not have.</summary>
    public const int Absent = -1;

    /// <summary>Begins the advice that follows a missing column.</summary>
    public const string MappingHint = "Say which is meant with";

    // A header that has been given to one column answers to no other.
    private readonly string[] normalized =
    [
        .. names.Select((name, at) => assigned.Values.Contains(at) ? "" : Column.Normalize(name)),
    ];

    /// <summary>Every column that was asked for, with its position or <see cref="Absent"/>.</summary>
    private readonly Dictionary<Column, int> positions = [];

    /// <summary>The positions that were taken without a column's name, each with what it is used for.</summary>
    private readonly Dictionary<int, string> taken = [];

    public int Line => place.Line;

    public IReadOnlyList<string> Names => names;

    public int Count => names.Length;

    public string this[int at] => names[at];

    /// <summary>The column's position, or <see cref="Absent"/>.</summary>
    public int Find(Column column)
    {
        if (positions.TryGetValue(column, out int known))
            return known;

        int at = assigned.TryGetValue(column.Key, out int given) ? given : Search(column);
        positions[column] = at;
        return at;
    }

    public bool Has(Column column) => Find(column) != Absent;

    /// <summary>Refuses the table unless it has all of them, naming each that is missing.</summary>
    public void RequireAll(params Column[] columns)
    {
        string[] missing = [.. columns.Where(column => !Has(column)).Select(column => column.Name)];
        if (missing.Length == 0)
            return;

        string which = missing.Length == 1 ? "this column is" : "these columns are";
        string options = string.Join(' ', missing.Select(name => $"--column {name}=NAME"));
        string present = string.Join(", ", names.Where(name => name.Length > 0));
        throw Refuse(
            string.Join(", ", missing),
            $"{which} missing. The header has: {present}. {MappingHint} {options}."
        );
    }

    public int Require(Column column)
    {
        RequireAll(column);
        return Find(column);
    }

    /// <summary>Notes that a position is used, though not as one of the columns.</summary>
    public void Take(int at, string use) => taken.TryAdd(at, use);

    /// <summary>
    /// The column's position if it has been claimed, or else <see cref="Absent"/>. This claims nothing.
    /// </summary>
    public int ClaimedPosition(Column column) => positions.GetValueOrDefault(column, Absent);

    /// <summary>The names of all columns that have been asked for, found or not.</summary>
    public IEnumerable<string> AskedFor() => positions.Keys.Select(column => column.Name);

    /// <summary>The name of what a position is read as; null if nothing has asked for it.</summary>
    public string? UseOf(int at)
    {
        Column? claiming = positions.Keys.FirstOrDefault(column => positions[column] == at);
        return claiming?.Name ?? taken.GetValueOrDefault(at);
    }

    public IEnumerable<int> Claimed() => positions.Values.Where(at => at != Absent);

    /// <summary>The header that each claimed column was found under, by the column's name.</summary>
    public Dictionary<string, string> ClaimedNames()
    {
        Dictionary<string, string> claimed = [];
        foreach ((Column column, int at) in positions.Where(position => position.Value != Absent))
            claimed.TryAdd(column.Name, names[at]);
        foreach (IGrouping<string, string> use in taken.GroupBy(each => each.Value, each => names[each.Key]))
            claimed.TryAdd(use.Key, string.Join(" and ", use));
        return claimed;
    }

    /// <summary>The named columns that nothing has asked for.</summary>
    public IEnumerable<int> Unclaimed() =>
        Enumerable
            .Range(0, Count)
            .Where(at => names[at].Length > 0 && !positions.ContainsValue(at) && !taken.ContainsKey(at));

    public IEnumerable<string> UnclaimedNames() => Unclaimed().Select(at => names[at]);

    public Place PlaceOf(string columnName) => place with { Column = columnName };

    public InputException Refuse(string columnName, string cause) => new([new Problem(PlaceOf(columnName), cause)]);

    private int Search(Column column)
    {
        if (
            column.SureIn(normalized).ToArray() is [int first, int second, ..]
            && normalized[first] == normalized[second]
        )
        {
            throw Refuse(names[second], "the header has this column twice.");
        }

        return column.CandidatesIn(normalized).FirstOrDefault(Absent);
    }
}
