using CsCheck;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using SkuGrid.Inventory;
using SkuGrid.Inventory.Demands;
using SkuGrid.Inventory.Numerics;

namespace SkuGrid.Tests.Inventory;

public class DemandTests
{
    [Fact]
    public void Continuous_fits_have_the_moments_asked_for()
    {
        Gen.Select(Gen.Double[0.1, 1e5], Gen.Double[0.05, 4]).ForAll(200, AssertMoments);

        static void AssertMoments((double Mean, double Cv) sample)
        {
            (double mean, double cv) = sample;
            double sd = cv * mean;
            Demand[] fits =
            [
                Demand.MixedErlang(mean, sd),
                Demand.MixedErlang(mean, sd, mean / 3),
                cv <= 1 ? Demand.ShiftedExponential(mean, sd) : Demand.Hyperexponential(mean, sd),
            ];
            foreach (Demand demand in fits)
            {
                // Just above 0, the overshoot is built from the fitted parameters and not from the stated moments.
                Overshoot whole = demand.Beyond(1e-12 * mean);
                Assert.Equal(1, whole.Mean / mean, 1e-7);
                Assert.Equal(1, whole.SecondMoment / (mean * mean + sd * sd), 1e-7);
            }
        }
    }

    [Theory]
    [InlineData(0.01, 1)]
    [InlineData(5, 1)]
    [InlineData(5, 6)]
    [InlineData(0.3, 40)]
    [InlineData(3000, 1)]
    [InlineData(3000, 25)]
    [InlineData(20, 0.5)]
    public void Count_tables_match_the_library(double mean, double varianceToMean)
    {
        double Expected(int units) =>
            varianceToMean switch
            {
                < 1 => Binomial.PMF(1 - varianceToMean, (int)(mean / (1 - varianceToMean)), units),
                1 => Poisson.PMF(mean, units),
                _ => Math.Exp(NegativeBinomial.PMFLn(mean / (varianceToMean - 1), 1 / varianceToMean, units)),
            };

        var demand = (WholeDemand)Demand.Whole(mean, Math.Sqrt(mean * varianceToMean));
        ProbabilityTable table = demand.Distribution;
        for (int j = 0; j < table.Probabilities.Length; j++)
            Assert.Equal(Expected((int)table.First + j), table.Probabilities[j], 1e-10);
    }

    [Fact]
    public void Geometric_demand_starts_at_zero()
    {
        var demand = (WholeDemand)Demand.Geometric(5);
        Assert.Equal(1.0 / 6, demand.Distribution.Probabilities[0], 1e-12);
    }

    [Theory]
    [InlineData(60)]
    [InlineData(400)]
    [InlineData(20_000)]
    public void The_gamma_tail_for_large_shapes_matches_the_series(double shape)
    {
        for (double z = -4; z <= 5; z += 0.03)
        {
            double level = shape + z * Math.Sqrt(shape);
            double tail = SpecialFunctions.GammaUpperRegularized(shape, level);
            double meanOvershoot = shape * SpecialFunctions.GammaUpperRegularized(shape + 1, level) - level * tail;

            Overshoot ours = Overshoot.OfGamma(shape, shape, level);
            Assert.Equal(1, ours.Probability / tail, 2e-5);
            Assert.Equal(meanOvershoot, ours.Mean, 1e-6 * Math.Sqrt(shape));
        }
    }

    [Fact]
    public void Impossible_parameters_are_refused()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => Demand.Poisson(double.NaN));
        Assert.Throws<ArgumentOutOfRangeException>(() => Demand.NegativeBinomial(9, 2));
        Assert.Throws<ArgumentOutOfRangeException>(() => Demand.ShiftedExponential(1, 2));
        Assert.Throws<ArgumentOutOfRangeException>(() => Demand.Hyperexponential(2, 1));
        Assert.Throws<ArgumentOutOfRangeException>(() => Demand.Table([0.5, 0.4]));
    }
}
