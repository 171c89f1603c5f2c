using System.Text;
using SkuGrid.Files;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Time;

namespace SkuGrid.Cli;

/// <summary>The input folder that a command was given, and how to read it.</summary>
internal sealed record FolderRequest(
    string Path,
    PeriodKind? Period,
    DateOrder? DateOrder,
    DecimalMark? DecimalMark,
    Encoding? Encoding,
    string[]? ColumnPairs,
    ItemDefaults Defaults
)
{
    public Input ReadInput() => InputReader.ReadFolder(Path, ReadOptions());

    /// <summary>Throws if a pair of --column is malformed.</summary>
    public ReadOptions ReadOptions() =>
        new()
        {
            Today = Surroundings.Today,
            DateOrder = DateOrder,
            DecimalMark = DecimalMark,
            Encoding = Encoding,
            Columns = Files.ReadOptions.ParseColumns(ColumnPairs),
            Defaults = Defaults,
        };
}
