using SkuGrid.Planning.Refusals;

namespace SkuGrid.Files;

/// <summary>
/// A table's header. Asking for a column claims it, so that the header knows which ones are not used.
/// </summary>
internal sealed class TableHeader
{
    /// <summary>The position of a column that the table does not have.</summary>
    public const int Absent = -1;

    /// <summary>The most headers that one message lists.</summary>
    public const int MostNamesShown = 12;

    private readonly Place place;
    private readonly string[] names;
    private readonly string[] normalized;

    /// <summary>Every column that was asked for, with its position or <see cref="Absent"/>.</summary>
    private readonly Dictionary<Column, int> positions = [];

    /// <param name="place">The header's file and line.</param>
    /// <param name="names">Its cells, as the user wrote them.</param>
    /// <param name="normalized">The same, as they are compared with a column's names.</param>
    /// <param name="key">A column that it must have.</param>
    public TableHeader(Place place, string[] names, string[] normalized, Column key)
    {
        this.place = place;
        this.names = names;
        this.normalized = normalized;
        Key = key;
        KeyColumn = Require(key);
    }

    public int Line => place.Line;

    public IReadOnlyList<string> Names => names;

    public int Count => names.Length;

    /// <summary>The column by which the header is known: the SKU, in most tables.</summary>
    public Column Key { get; }

    public int KeyColumn { get; }

    public string this[int at] => names[at];

    /// <summary>The column's position, or <see cref="Absent"/>.</summary>
    public int Find(Column column)
    {
        if (positions.TryGetValue(column, out int known))
            return known;

        int[] matches = column.PositionsIn(normalized);
        if (matches.Length > 1)
            throw Refuse(names[matches[1]], "the header has this column twice.");
        int at = matches.FirstOrDefault(Absent);
        positions[column] = at;
        return at;
    }

    public bool Has(Column column) => Find(column) != Absent;

    public int Require(Column column)
    {
        int at = Find(column);
        if (at == Absent)
        {
            string present = string.Join(", ", names.Take(MostNamesShown));
            throw Refuse(column.Name, $"this column is missing. The header has: {present}. {column.RenameHint}");
        }

        return at;
    }

    /// <summary>
    /// The column's position if it has been claimed, or else <see cref="Absent"/>. This claims nothing.
    /// </summary>
    public int ClaimedPosition(Column column) => positions.GetValueOrDefault(column, Absent);

    public IEnumerable<int> Claimed() => positions.Values.Where(at => at != Absent);

    /// <summary>The header that each claimed column was found under, by the column's name.</summary>
    public Dictionary<string, string> ClaimedNames()
    {
        Dictionary<string, string> claimed = [];
        foreach ((Column column, int at) in positions)
        {
            if (at != Absent)
                claimed.TryAdd(column.Name, names[at]);
        }

        return claimed;
    }

    /// <summary>The named columns that nothing has asked for.</summary>
    public IEnumerable<int> Unclaimed() =>
        Enumerable.Range(0, Count).Where(at => names[at].Length > 0 && !positions.ContainsValue(at));

    public IEnumerable<string> UnclaimedNames() => Unclaimed().Select(at => names[at]);

    public Place PlaceOf(string columnName) => place with { Column = columnName };

    public InputException Refuse(string columnName, string cause) => new([new Problem(PlaceOf(columnName), cause)]);
}
