using System.Globalization;
using System.Runtime.Intrinsics;
using CsCheck;
using SkuGrid.Planning.Estimation;
using SkuGrid.Planning.Learning;
using SkuGrid.Planning.Seasons;
using SkuGrid.Planning.Time;

namespace SkuGrid.Tests.Planning;

/// <summary>The fit's shortcuts, against the plain way of working out the same.</summary>
public sealed class FitArithmeticTests
{
    [Fact]
    public void A_days_slot_of_the_year_is_its_iso_week()
    {
        Period first = PeriodCalendar.Daily.PeriodOf(new(1999, 12, 1));
        Assert.All(Period.Range(first, first + 30 * 365), day =>
        {
            int week = ISOWeek.GetWeekOfYear(PeriodCalendar.Daily.Start(day));
            Assert.Equal(week == 53 ? 0 : week - 1, Season.YearSlot(PeriodCalendar.Daily, day));
        });
    }

    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(1.0 / 32, 0, 0.5)]
    [InlineData(1.0 / 16, 1, 0)]
    [InlineData(1, 5, 0)]
    [InlineData(7, 7, 0.75)]
    [InlineData(3 << 20, 26, 0.5)]
    [InlineData(1e12, 26, 1)]
    public void A_mean_lies_between_the_knots_at_its_powers_of_two(double mean, int knot, double share) =>
        Assert.Equal((knot, share), FitConstants.Locate(mean));

    [Fact]
    public void No_other_blend_of_the_speeds_has_a_smaller_error()
    {
        Gen<double[]> ofSpeeds = Gen.Double[0.01, 3].Array[Level.Speeds];
        Gen.Select(ofSpeeds.Array[1, 30], ofSpeeds)
            .ForAll(200, sample =>
            {
                (double[][] periods, double[] other) = sample;
                double[] sums = new double[Level.Speeds * Level.Speeds];
                foreach (double[] errors in periods)
                    SpeedErrors.Add(sums, kept: 1, Vector256.Create(errors), weight: 1);

                // The ridge of 0.04, for the pool's 60 periods.
                double Error(Vector256<double> weights) =>
                    periods.Sum(errors => Math.Pow(Vector256.Dot(weights, Vector256.Create(errors)), 2))
                    + 2.4 * Vector256.Dot(weights, weights);

                var errorsOfSku = new SpeedErrors(sums, ofPool: new double[sums.Length]);
                Vector256<double> best = errorsOfSku.BetterWeights(Vector256.Create(0.25), sweeps: 200);
                Assert.Equal(1, Vector256.Sum(best), precision: 9);
                Assert.True(Vector256.GreaterThanOrEqualAll(best, Vector256<double>.Zero));
                var near = 0.99 * best + 0.01 * Vector256.Create(other) / other.Sum();
                Assert.InRange(Error(best), 0, Error(near) + 1e-9);
            });
    }
}
