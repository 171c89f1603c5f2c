using SkuGrid.Inventory.Numerics;

namespace SkuGrid.Inventory.Reviews;

/// <summary>
/// A function of the stock just after a delivery, tabulated as it is needed so that its expectation is a dot product.
/// The stock that the delivery finds lies on the grid, but the order need not, so there is a row for each part of a
/// cell.
/// </summary>
internal sealed class StockFunction
{
    // Between these parts of a cell, a function of continuous stock is taken to be straight.
    private const int PartsOfContinuousCell = 8;

    private readonly Func<double, double> function;
    private readonly double partSize;
    private readonly double[][] rows;

    public StockFunction(StockGrid grid, bool whole, Func<double, double> function)
    {
        int parts = whole ? (int)grid.Cell : PartsOfContinuousCell;
        this.function = function;
        partSize = grid.Cell / parts;
        rows = new double[parts][];
        Array.Fill(rows, []);
    }

    /// <summary>E[f(stock + order)], for stock in cells and an order in units.</summary>
    public double Expect(Lattice stock, double order)
    {
        double parts = order / partSize;
        int wholeParts = (int)parts;
        double below = ExpectAt(stock, wholeParts);
        double share = parts - wholeParts;
        return share == 0 ? below : below + share * (ExpectAt(stock, wholeParts + 1) - below);
    }

    private double ExpectAt(Lattice stock, int parts)
    {
        (int cells, int part) = Math.DivRem(parts, rows.Length);
        long needed = stock.Lowest + stock.Count + cells;
        if (rows[part].Length < needed)
            Extend(part, (int)needed);
        return stock.Expect(rows[part], first: -cells);
    }

    private void Extend(int part, int length)
    {
        int known = rows[part].Length;
        Array.Resize(ref rows[part], length + length / 2);
        double[] row = rows[part];
        for (int cell = known; cell < row.Length; cell++)
            row[cell] = function(((double)cell * rows.Length + part) * partSize);
    }
}
