using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;

namespace SkuGrid.Files;

/// <summary>
/// The units in which an input's tables give each product. One that the store knows is converted to its stored unit.
/// Of a new one, packs are read as pieces and weights in the first unit met, and at the end its unit is settled.
/// </summary>
/// <param name="stored">The store's units, by code.</param>
internal sealed class UnitBook(IReadOnlyDictionary<string, string> stored)
{
    private const string Each = "each";

    private readonly Dictionary<string, Entry> entries = [];

    /// <summary>The items' pack sizes by code, once the items have been read.</summary>
    public Dictionary<string, double> PackSizes { get; } = [];

    /// <summary>What to multiply a quantity by; null if the unit does not go with the product's others.</summary>
    public double? Factor(string code, Unit unit, string text, KnownTable table)
    {
        Entry? entry = entries.GetValueOrDefault(code) ?? StoredEntry(code);
        bool isSoldInPacks = table == KnownTable.Sales || entry?.First.Kind == Unit.Pack;
        if (unit.Kind == Unit.Pack && !isSoldInPacks && PackSizes.TryGetValue(code, out double size))
            unit = new(Unit.Pieces, size);

        if (entry is null)
        {
            entry = new(unit, text, table);
            entries[code] = entry;
        }

        if (unit.Kind != entry.First.Kind)
            return null;
        entry.IsMixed |= unit != entry.First;
        entry.Tables.Add(table);
        if (table == KnownTable.Sales && unit.Size > entry.LargestSold.Unit.Size)
            entry.LargestSold = (unit, text);
        return unit.Kind == Unit.Pieces && !entry.IsStored ? unit.Size : unit.Size / entry.First.Size;
    }

    public string FirstUnitOf(string code) => entries[code].Text;

    /// <summary>Settles the units of the new products, and says what was converted.</summary>
    public void Finish(Input input)
    {
        Dictionary<string, Entry> fresh = entries
            .Where(each => each.Value is { IsStored: false } entry && entry.FirstTable == KnownTable.Sales)
            .ToDictionary();
        foreach (SkuId id in input.Named().Where(id => fresh.ContainsKey(id.Sku)))
            Divide(input, id, fresh[id.Sku]);
        foreach ((string code, Entry entry) in fresh)
            input.Memory.Units[code] = entry.Settled().Unit;

        Report(
            input.Warnings,
            entry => entry.IsSoldInOnePack,
            "are counted and ordered in the pack that they are sold in"
        );
        Report(
            input.Notes,
            entry => entry.IsConverted,
            "have quantities in packs or in several units, which were converted"
        );
        Report(
            input.Warnings,
            entry => entry.First.Kind == Unit.Pack && entry.FirstTable != KnownTable.Sales,
            "are stocked or delivered in packs of unknown size, "
                + "each of which counts as one unit sold. Give their pack_size in items.csv"
        );
    }

    private Entry? StoredEntry(string code)
    {
        if (!stored.TryGetValue(code, out string? text))
            return null;
        entries[code] = new(Unit.Parse(text), text, KnownTable.Sales) { IsStored = true };
        return entries[code];
    }

    private static void Divide(Input input, SkuId id, Entry entry)
    {
        double size = entry.Settled().Divisor;
        if (size == 1)
            return;

        if (input.Sales.TryGetValue(id, out var sales))
            input.Sales[id] = [.. sales.Select(sale => sale.HasSales ? sale.WithNet(sale.Net / size) : sale)];
        if (input.Lines.TryGetValue(id, out var lines))
            input.Lines[id] = lines.ConvertAll(batch => batch with { Net = batch.Net / size });

        foreach (Dictionary<SkuId, double> stock in new[] { input.Counts, input.Incoming })
        {
            if (entry.Tables.Contains(KnownTable.Stock) && stock.ContainsKey(id))
                stock[id] /= size;
        }

        foreach (
            var (table, deliveries) in new[]
            {
                (KnownTable.OpenOrders, input.OpenOrders ?? []),
                (KnownTable.Receipts, input.Receipts),
            }
        )
        {
            if (entry.Tables.Contains(table) && deliveries.TryGetValue(id, out var rows))
                deliveries[id] = rows.ConvertAll(row => row with { Quantity = row.Quantity / size });
        }

        foreach (var (table, dated) in new[] { (KnownTable.Stock, input.Expiries), (KnownTable.Waste, input.Waste) })
        {
            if (entry.Tables.Contains(table) && dated.TryGetValue(id, out var rows))
                dated[id] = rows.ConvertAll(row => row with { Quantity = row.Quantity / size });
        }
    }

    private void Report(List<string> messages, Func<Entry, bool> applies, string what)
    {
        SkuId[] ids = [.. entries.Where(each => applies(each.Value)).Select(each => new SkuId(each.Key, ""))];
        if (ids.Length > 0)
            messages.Add($"{SkuId.Several(ids)}, {what}.");
    }

    private sealed record Entry(Unit First, string Text, KnownTable FirstTable)
    {
        public bool IsMixed { get; set; }

        public HashSet<KnownTable> Tables { get; } = [];

        public bool IsStored { get; init; }

        public (Unit Unit, string Text) LargestSold { get; set; } = (First, Text);

        public bool IsSoldInOnePack => !IsStored && IsPackOfPieces && FirstTable == KnownTable.Sales && !IsMixed;

        public bool IsConverted => IsMixed || (!IsStored && IsPackOfPieces && !IsSoldInOnePack);

        private bool IsPackOfPieces => First is { Kind: Unit.Pieces, Size: > 1 };

        /// <summary>The unit to count a new product in, and how many of those that were read make one.</summary>
        public (string Unit, double Divisor) Settled()
        {
            if (First.Kind != Unit.Pieces)
                return (LargestSold.Text, LargestSold.Unit.Size / First.Size);
            return IsSoldInOnePack ? (Text, First.Size) : (Each, 1);
        }
    }
}
