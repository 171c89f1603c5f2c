using SkuGrid.Files;

namespace SkuGrid.Web.Dashboard;

/// <summary>A file that the planner dropped, and where its copy lies.</summary>
internal sealed class DroppedFile(string name, long size, string path)
{
    public string Name => name;

    /// <summary>In bytes.</summary>
    public long Size => size;

    public string Path => path;

    /// <summary>The table that the planner says it holds; empty to have it recognised.</summary>
    public string Table { get; set; } = "";

    public InputFile AsNamed => InputFile.At(path) with { Name = name };

    public InputFile AsChosen => Table.Length == 0 ? AsNamed : AsNamed with { Table = Table };
}
