using SkuGrid.Planning.Items;

namespace SkuGrid.Files;

/// <summary>Reads a table's column of units, if it has one.</summary>
internal sealed class UnitReader(RowReader row, int unitAt)
{
    private const int MostRemembered = 10_000;

    private readonly Dictionary<string, Unit> parsed = [];

    public static UnitReader For(RowReader row)
    {
        // A column "unit" of numbers is a price or a quantity.
        int at = row.Plan.PositionOf(Columns.Unit);
        bool isOfUnits = at != TableHeader.Absent && !row.Plan.IsStrict && !row.Plan.Sample.Profile(at).AreNumbers;
        return new(row, isOfUnits ? row.Header.Find(Columns.Unit) : TableHeader.Absent);
    }

    /// <summary>What to multiply the current row's quantities by.</summary>
    public double Factor(SkuId id)
    {
        string text = row.Table[unitAt];
        if (text.Length == 0)
            return 1;

        if (!parsed.TryGetValue(text, out Unit unit))
        {
            unit = Unit.Parse(text);
            if (parsed.Count < MostRemembered)
                parsed[text] = unit;
        }

        return row.Units.Factor(id.Sku, unit, text, row.Plan.Table)
            ?? throw row.Refuse(
                unitAt,
                $"{CellException.Quoted(text)} cannot be converted to "
                    + $"{CellException.Quoted(row.Units.FirstUnitOf(id.Sku))}, "
                    + $"in which '{id.Sku}' is also given. Write a pack as 'case of 24', or give its pack_size. "
                    + "If the units are the same, give --column unit= alone."
            );
    }
}
