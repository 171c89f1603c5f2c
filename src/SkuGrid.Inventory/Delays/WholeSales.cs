using System.Numerics.Tensors;
using SkuGrid.Inventory.Demands;
using SkuGrid.Inventory.Numerics;

namespace SkuGrid.Inventory.Delays;

/// <summary>The exact distribution, for whole demand.</summary>
internal sealed class WholeSales : SalesSoFar
{
    private const double Negligible = 1e-11;

    // The chances of sales from the first number up to, but without, the second. Outside them both buffers are 0.
    private double[] chances = new double[1];
    private double[] spare = new double[1];
    private int from;
    private int until;

    public override double Weight => TensorPrimitives.Sum<double>(Window);

    public override double Total => Beyond(0).Mean;

    private Span<double> Window => chances.AsSpan(from, until - from);

    public override void Start()
    {
        Scale(0);
        chances[0] = 1;
        until = 1;
    }

    public override void Scale(double factor)
    {
        TensorPrimitives.Multiply(Window, factor, Window);
        if (factor == 0)
            from = until = 0;
    }

    public override void Add(double share, SalesSoFar other)
    {
        var whole = (WholeSales)other;
        if (share == 0 || whole.until == whole.from)
            return;

        MakeRoom(whole.until);
        Span<double> target = chances.AsSpan(whole.from, whole.until - whole.from);
        TensorPrimitives.MultiplyAdd(whole.Window, share, target, target);
        from = from == until ? whole.from : Math.Min(from, whole.from);
        until = Math.Max(until, whole.until);
    }

    public override void Serve(Demand demand, double supply)
    {
        if (from == until)
            return;

        ProbabilityTable table = ((WholeDemand)demand).Distribution;
        int least = (int)table.First;
        MakeRoom(until + least + table.Probabilities.Length);
        for (int units = 0; units < table.Probabilities.Length; units++)
        {
            Span<double> target = spare.AsSpan(from + least + units, until - from);
            TensorPrimitives.MultiplyAdd(Window, table.Probabilities[units], target, target);
        }

        Window.Clear();
        (chances, spare) = (spare, chances);
        from += least;
        until += least + table.Probabilities.Length - 1;
        if (supply < until - 1)
            Cap((int)supply);
        Trim();
    }

    public override Overshoot Beyond(double supply)
    {
        double probability = 0;
        double mean = 0;
        for (int sales = until - 1; sales >= from && sales > supply; sales--)
        {
            probability += chances[sales];
            mean += chances[sales] * (sales - supply);
        }

        return new(probability, mean, SecondMoment: 0);
    }

    private void Cap(int supply)
    {
        Span<double> soldOut = chances.AsSpan(supply, until - supply);
        double chance = TensorPrimitives.Sum<double>(soldOut);
        soldOut.Clear();
        chances[supply] = chance;
        from = Math.Min(from, supply);
        until = supply + 1;
    }

    private void Trim()
    {
        while (until > from && chances[until - 1] < Negligible)
        {
            until--;
            chances[until] = 0;
        }

        while (from < until && chances[from] < Negligible)
        {
            chances[from] = 0;
            from++;
        }
    }

    private void MakeRoom(int length)
    {
        if (chances.Length >= length)
            return;
        Array.Resize(ref chances, 2 * length);
        spare = new double[chances.Length];
    }
}
