namespace SkuGrid.Files;

/// <summary>Which header each column of a source is under, as far as that has been decided.</summary>
internal sealed class Assignment(TableSample sample)
{
    private const int Absent = TableHeader.Absent;

    private readonly Dictionary<string, int> positions = [];
    private readonly HashSet<string> byUser = [];

    public TableSample Sample => sample;

    /// <summary>By <see cref="Column.Key"/>. A column that is switched off is <see cref="Absent"/>.</summary>
    public IReadOnlyDictionary<string, int> Positions => positions;

    /// <summary>The user's mappings come first, and then the layout's.</summary>
    public static Assignment Of(TableSample sample, IEnumerable<ColumnMapping> mappings, Layout? layout)
    {
        var assignment = new Assignment(sample);
        foreach (ColumnMapping mapping in mappings)
        {
            int at = mapping.SwitchesOff ? Absent : sample.PositionOf(mapping.Header);
            string key = Column.Normalize(mapping.Column);
            if ((mapping.SwitchesOff || at != Absent) && assignment.positions.TryAdd(key, at))
                assignment.byUser.Add(key);
        }

        foreach ((string column, string headers) in layout?.Columns ?? [])
        {
            string[] names = headers.Split('|', StringSplitOptions.RemoveEmptyEntries);
            int[] present = [.. names.Select(sample.PositionOf).Where(at => at != Absent)];
            int at = present.FirstOrDefault(
                each => sample.Profile(each).FilledShare > 0,
                present.FirstOrDefault(Absent)
            );
            if (names.Length == 0 || at != Absent)
                assignment.positions.TryAdd(Column.Normalize(column), at);
        }

        return assignment;
    }

    public bool IsDecided(Column column) => positions.ContainsKey(column.Key);

    public bool IsByUser(Column column) => byUser.Contains(column.Key);

    public bool Has(Column column) => PositionOf(column) != Absent;

    /// <summary>The position decided, or else the one that the column's names find.</summary>
    public int PositionOf(Column column) =>
        positions.TryGetValue(column.Key, out int at) ? at : Candidates(column).FirstOrDefault(Absent);

    public IEnumerable<int> Candidates(Column column) => column.CandidatesIn(sample.Keys).Where(IsFree);

    public IEnumerable<int> Sure(Column column) => column.SureIn(sample.Keys).Where(IsFree);

    public IEnumerable<int> Free() => sample.Positions.Where(at => IsFree(at) && sample.Keys[at].Length > 0);

    /// <summary>The free headers that have one of some words, and none of others.</summary>
    public IEnumerable<int> Saying(string[] words, string[] butNot) =>
        Free().Where(at => sample.Says(at, words) && !sample.Says(at, butNot));

    /// <summary>Gives a column that is still undecided the first of some positions, or switches it off.</summary>
    public void Decide(Column column, IEnumerable<int> candidates)
    {
        if (!IsDecided(column))
            positions[column.Key] = candidates.FirstOrDefault(Absent);
    }

    public void Set(Column column, int at) => positions[column.Key] = at;

    private bool IsFree(int at) => !positions.ContainsValue(at);
}
