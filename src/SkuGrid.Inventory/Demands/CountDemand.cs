using System.Buffers;
using System.Numerics.Tensors;

namespace SkuGrid.Inventory.Demands;

/// <summary>Binomial, Poisson or negative binomial demand, as the variance is below, at or above the mean.</summary>
internal sealed class CountDemand(double mean, double variance) : WholeDemand(mean, variance)
{
    // The table ends where a chance is no more than this share of the mode's.
    private const double Negligible = 1e-14;

    public override double Width
    {
        get
        {
            double reach = 8 * Math.Sqrt(Variance);
            double longTail = 32 * Math.Max(0, Variance / Mean - 1);
            return Math.Min(Mean, reach) + reach + longTail + 12;
        }
    }

    protected override ProbabilityTable Tabulate()
    {
        // P(k + 1) / P(k) = (a + b·k) / (k + 1). Going outwards from the mode avoids underflow.
        double a = Mean * Mean / Variance;
        double b = 1 - Mean / Variance;
        long mode = (long)Math.Max(0, Math.Ceiling((a - 1) / (1 - b)));

        long first = mode;
        double term = 1;
        while (first > 0 && term > Negligible)
        {
            term *= first / (a + b * (first - 1));
            first--;
        }

        double[] terms = ArrayPool<double>.Shared.Rent(2 * (int)Width);
        int count = 0;
        double total = 0;
        for (double k = first; count < terms.Length; k++)
        {
            bool matters = term > Negligible || (term > 0 && k <= Mean);
            if (!matters)
                break;
            terms[count] = term;
            total += term;
            count++;
            term *= (a + b * k) / (k + 1);
        }

        double[] probabilities = GC.AllocateUninitializedArray<double>(count);
        TensorPrimitives.Multiply(terms.AsSpan(0, count), 1 / total, probabilities);
        ArrayPool<double>.Shared.Return(terms);
        return new(first, probabilities);
    }
}
