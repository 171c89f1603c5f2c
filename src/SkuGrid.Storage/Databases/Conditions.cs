namespace SkuGrid.Storage;

/// <summary>Builds a WHERE clause together with its parameters, so that no value enters a statement.</summary>
internal sealed class Conditions
{
    private readonly List<string> conditions = [];
    private readonly List<object?> values = [];

    public object?[] Values => [.. values];

    /// <returns>The name by which the statement calls the value.</returns>
    public string Parameter(object value)
    {
        values.Add(value);
        return FormattableString.Invariant($"${values.Count}");
    }

    public void Add(string condition) => conditions.Add(condition);

    /// <summary>A value of null narrows nothing.</summary>
    public void Equal(string column, object? value)
    {
        if (value is not null)
            Add($"{column} = {Parameter(value)}");
    }

    public override string ToString() => conditions.Count == 0 ? "" : "WHERE " + string.Join(" AND ", conditions);
}
