using SkuGrid.Files;

namespace SkuGrid.Web.Dashboard;

/// <summary>What a planner has said that the columns of dropped files are.</summary>
internal sealed class ChosenColumns
{
    private readonly Dictionary<(string File, string Use), string> headers = [];

    public IEnumerable<ColumnMapping> Mappings =>
        headers.Select(each => new ColumnMapping(each.Key.Use, each.Value) { File = each.Key.File });

    /// <param name="file">The file or sheet.</param>
    /// <param name="column">As it was last read.</param>
    /// <param name="use">What it is to be read as; empty for nothing.</param>
    public void Choose(string file, ShownColumn column, string use)
    {
        // Its old use is switched off, or the header's name would lead the reader back to it.
        if (column.Use is { } old)
            headers[(file, old)] = "";

        if (use.Length > 0)
            headers[(file, use)] = column.Header;
    }

    /// <summary>Forgets what was said of a file, and of its sheets.</summary>
    public void Forget(string file)
    {
        bool IsOfFile(string source) => source == file || source.StartsWith(file + ", ", StringComparison.Ordinal);

        (string File, string Use)[] forgotten = [.. headers.Keys.Where(key => IsOfFile(key.File))];
        foreach ((string File, string Use) key in forgotten)
            headers.Remove(key);
    }
}
