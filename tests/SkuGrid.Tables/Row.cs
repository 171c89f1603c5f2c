using System.Globalization;

namespace SkuGrid.Tables;

/// <summary>A row of a published table.</summary>
internal sealed class Row(Dictionary<string, string> cells)
{
    public double this[string column] => Number(cells[column]);

    /// <summary>Reads a file of the folder Published, in which a line that starts with # is a comment.</summary>
    public static Row[] Of(string file)
    {
        using Stream resource = typeof(Row).Assembly.GetManifestResourceStream(file)
            ?? throw new FileNotFoundException(file);
        using var reader = new StreamReader(resource);
        string[] lines = reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries);
        string[][] records = [.. lines.Where(line => !line.StartsWith('#')).Select(line => line.Split(','))];
        string[] header = records[0];
        return [.. records.Skip(1).Select(record => new Row(header.Zip(record).ToDictionary()))];
    }

    public static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    public string Text(string column) => cells[column];

    /// <summary>The numbers of a cell that holds several, with spaces between them.</summary>
    public IEnumerable<double> Numbers(string column) => cells[column].Split(' ').Select(Number);
}
