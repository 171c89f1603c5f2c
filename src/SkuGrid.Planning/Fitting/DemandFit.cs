using SkuGrid.Inventory;

namespace SkuGrid.Planning;

/// <summary>Discounted means of sales and of squared forecast errors.</summary>
internal sealed record DemandFit(double Weight = 0, double Level = 0, double Variance = 0)
{
    private const double Discount = 0.92;

    /// <summary>A period that sold out says only "at least this much", so it cannot lower the level.</summary>
    public DemandFit Observe(double sold, bool soldOut)
    {
        if (soldOut && sold <= Level)
            return this;
        double weight = Discount * Weight + 1, error = sold - Level;
        return new(weight, Level + error / weight, Weight == 0 ? sold : Variance + (error * error - Variance) / weight);
    }

    public Demand[] Forecast(TickInput input, int periods)
    {
        var demand = new Demand[periods];
        for (int t = 0; t < periods; t++)
        {
            Forecast given = input.Forecasts.FirstOrDefault(forecast => forecast.Period == input.Period + t, new(0, Level, null));
            double sd = given.Sd ?? Math.Sqrt(given.Mean * Math.Max(1, Level > 0 ? Variance / Level : 1));
            demand[t] = input.Item.Divisible && given.Mean > 0 ? Demand.Gamma(given.Mean, Math.Max(sd, 1e-6 * given.Mean)) : Demand.Whole(given.Mean, sd);
        }

        return demand;
    }
}
