using System.Text;

namespace SkuGrid.Files;

/// <summary>Delimited text in any common encoding.</summary>
internal sealed class CsvSource(InputFile file) : ITableSource
{
    private static readonly Delimiter[] Delimiters =
    [
        new(",", "commas", UsualMark: DecimalMark.Point),
        new(";", "semicolons"),
        new("\t", "tabs"),
        new("|", "bars"),
    ];

    public string Name => file.Name;

    public string Table => file.Stem;

    public IEnumerable<Dialect> Dialects(ReadOptions options, Action<string> warn)
    {
        InputFile quiet = file.Unwatched ?? file;
        Encoding encoding = TextEncoding.Detect(Name, quiet.OpenText, options.Encoding, warn);
        return Delimiters.Select(delimiter => DialectOf(encoding, delimiter));
    }

    private Dialect DialectOf(Encoding encoding, Delimiter delimiter)
    {
        string packing = file.IsPacked ? "gzipped " : "";
        string description = $"{packing}{encoding.WebName} text with {delimiter.Name}";
        return new(description, delimiter.UsualMark, () => OpenRows(encoding, delimiter));
    }

    private ReadAhead OpenRows(Encoding encoding, Delimiter delimiter)
    {
        var text = new StreamReader(
            file.OpenText(),
            encoding,
            detectEncodingFromByteOrderMarks: true,
            InputFile.BufferSize
        );
        return new(new CsvRows(Name, text, delimiter.Text));
    }

    private sealed record Delimiter(string Text, string Name, DecimalMark? UsualMark = null);
}
