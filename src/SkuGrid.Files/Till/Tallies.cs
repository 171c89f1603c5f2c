using System.Runtime.InteropServices;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Sales;

namespace SkuGrid.Files;

/// <summary>A row of sales as it was read. <c>Sold</c> is null for a line that was cancelled.</summary>
internal readonly record struct SalesLine(
    SkuId Id,
    DateOnly Date,
    LineMark Mark,
    double? Sold,
    bool? InStock,
    FactCells Facts,
    int Line
);

/// <summary>Sums a table's lines by SKU and day.</summary>
/// <remarks>
/// With rows in random order, nearly every look-up misses the processor's cache. So lines are summed in batches, on
/// another thread, while the next batch is read. Until <see cref="Finish"/>, only that thread touches the sums.
/// </remarks>
internal sealed class Tallies(RowReader row, FactColumns facts)
{
    private const int LinesInBatch = 1 << 14;
    private const int LinesSorted = 500_000;

    private static readonly string[] NoProducts = Column.Split(
        """
        custom_amount none null deposit pfand statiegeld standard_delivery free_delivery montant_personnalisé tip
        tips gratuity shipping postage dotcom_postage carriage freight delivery_fee delivery_charge shipping_fee
        service_charge discount rounding bank_charges manual trinkgeld versand versandkosten rabatt fooi
        verzendkosten korting pourboire frais_de_port propina
        """
    );

    private readonly SkuNumbers skuNumbers = new();
    private readonly List<SkuTally> all = [];
    private readonly List<bool> isProduct = [];
    private readonly RepeatedRows repeats = new();
    private readonly HashSet<DateOnly> dates = [];
    private readonly HashSet<DateOnly> cancelledDates = [];

    private readonly List<int> numbers = [];
    private List<SalesLine> filling = [];
    private List<SalesLine> summed = [];
    private Task summing = Task.CompletedTask;
    private TillLine[] bySku = [];
    private int linesOfNoProduct;

    public void Add(in SalesLine line)
    {
        filling.Add(line);
        if (filling.Count < LinesInBatch)
            return;

        summing.GetAwaiter().GetResult();
        List<SalesLine> full = filling;
        filling = summed;
        summed = full;
        summing = Task.Run(() => Take(full));
    }

    /// <summary>Puts the sums into the row's input.</summary>
    public void Finish()
    {
        summing.GetAwaiter().GetResult();
        Take(filling);
        repeats.Finish(row.Table.Name, row.Input, number => all[number].Id);
        CountAccepted();
        if (linesOfNoProduct > 0)
            row.PassedOver.Add(PassedOver.NoGoods, line: 0, linesOfNoProduct);

        row.Input.SalesDates.UnionWith(dates.Count > 0 ? dates : cancelledDates);
        foreach (SkuTally tally in all)
            Keep(tally);
    }

    private void Take(List<SalesLine> batch)
    {
        ReadOnlySpan<SalesLine> lines = CollectionsMarshal.AsSpan(batch);
        foreach (ref readonly SalesLine line in lines)
            numbers.Add(NumberOf(line));
        for (int i = 0; i < lines.Length; i++)
            Screen(lines[i], numbers[i]);
        if (facts.Exist)
            NoteFacts(lines);
        if (repeats.Accepted.Count >= LinesSorted)
            CountAccepted();

        batch.Clear();
        numbers.Clear();
    }

    private int NumberOf(in SalesLine line)
    {
        int number = skuNumbers.Of(line.Id);
        if (number == all.Count)
        {
            all.Add(new(line.Id));
            isProduct.Add(row.Plan.IsPlain || !(IsNoProduct(line.Id.Sku) || IsNoProduct(line.Facts.Name)));
        }

        return number;
    }

    private static bool IsNoProduct(string name) => NoProducts.Contains(Column.Normalize(name));

    private void Screen(in SalesLine line, int number)
    {
        if (!isProduct[number])
        {
            linesOfNoProduct++;
            return;
        }

        // A line that does not count still takes back what an earlier export of it had sold.
        repeats.Add(new TillLine(number, line.Date, line.Mark, line.Sold ?? 0, line.Line, line.InStock));
        HashSet<DateOnly> seen = line.Sold is null ? cancelledDates : dates;
        seen.Add(line.Date);
    }

    // A counting sort puts each SKU's lines together, so that its tally is fetched once for them all.
    private void CountAccepted()
    {
        ReadOnlySpan<TillLine> lines = CollectionsMarshal.AsSpan(repeats.Accepted);
        int[] next = new int[all.Count + 1];
        foreach (ref readonly TillLine line in lines)
            next[line.Sku + 1]++;
        for (int sku = 0; sku < all.Count; sku++)
            next[sku + 1] += next[sku];

        if (bySku.Length < lines.Length)
            bySku = new TillLine[repeats.Accepted.Capacity];
        foreach (ref readonly TillLine line in lines)
        {
            bySku[next[line.Sku]] = line;
            next[line.Sku]++;
        }

        foreach (ref readonly TillLine line in bySku.AsSpan(0, lines.Length))
            all[line.Sku].Add(line);
        repeats.Accepted.Clear();
    }

    private void NoteFacts(ReadOnlySpan<SalesLine> lines)
    {
        for (int i = 0; i < lines.Length; i++)
        {
            if (lines[i].Sold is > 0 and { } sold)
                facts.Tell(all[numbers[i]].Facts, lines[i].Facts, lines[i].Date, sold);
        }
    }

    private void Keep(SkuTally tally)
    {
        (SalesList entries, List<LineBatch> lines) = tally.Finish(row.Input.SalesDates.Min, row.Input.SalesDates.Max);
        if (entries.Count == 0)
            return;

        row.Input.Sales[tally.Id] = entries;
        if (lines.Count > 0)
            row.Input.Lines[tally.Id] = lines;
        if (!tally.Facts.IsEmpty)
        {
            row.Input.Items.Add(
                new(tally.Id, new(row.Table.Name), RequiredSettings.None, tally.Facts.FillIn)
                {
                    Source = ItemSource.OtherTable,
                }
            );
        }
    }
}
