using SkuGrid.Planning.Inputs;
using static System.FormattableString;

namespace SkuGrid.Files;

/// <summary>Counts the rows of a table that were not read, by the reason.</summary>
internal sealed class PassedOver
{
    public const string NoSku = "without a SKU";
    public const string NoQuantity = "without a quantity";
    public const string NoGoods = "that are no sales of goods";
    public const string Headings = "of headings or totals";

    private const int MostNames = 1000;
    private const int NamesShown = 5;

    private readonly Dictionary<string, (int Count, int FirstLine)> rows = [];

    private readonly Dictionary<string, int> namesWithoutSku = [];

    public int Count => rows.Values.Sum(tally => tally.Count);

    public void Add(string reason, int line, int count = 1)
    {
        (int before, int firstLine) = rows.GetValueOrDefault(reason, (0, line));
        rows[reason] = (before + count, firstLine);
    }

    /// <summary>
    /// Notes what a row without a SKU was called, since it may be a product that is then not planned.
    /// </summary>
    public void NoteName(string name)
    {
        if (name.Length > 0 && (namesWithoutSku.Count < MostNames || namesWithoutSku.ContainsKey(name)))
            namesWithoutSku[name] = namesWithoutSku.GetValueOrDefault(name) + 1;
    }

    public int CountOf(string reason) => rows.GetValueOrDefault(reason).Count;

    /// <summary>Rows that may have been meant to count bring a warning, and the others a note.</summary>
    public void Report(string table, Input input)
    {
        foreach (var group in rows.GroupBy(row => row.Key is NoSku or NoQuantity))
        {
            IEnumerable<string> parts = group.Select(row => Describe(row.Key, row.Value.Count, row.Value.FirstLine));
            List<string> messages = group.Key ? input.Warnings : input.Notes;
            messages.Add($"{table}: passed over {string.Join("; ", parts)}.{(group.Key ? Names() : "")}");
        }
    }

    private string Names()
    {
        if (namesWithoutSku.Count == 0)
            return "";
        IEnumerable<string> commonest = namesWithoutSku
            .OrderByDescending(name => name.Value)
            .Take(NamesShown)
            .Select(name => $"'{name.Key}'");
        return $" Among them: {string.Join(", ", commonest)}. A product is planned only if it has a code.";
    }

    private static string Describe(string reason, int count, int firstLine) =>
        Invariant($"{count:N0} row(s) {reason}") + (firstLine > 0 ? Invariant($", first on line {firstLine}") : "");
}
