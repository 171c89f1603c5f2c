namespace SkuGrid.Inventory.Reviews;

/// <summary>
/// A <see cref="ReviewSimulation"/> projects on a grid, but a real order for a large volume is projected by the
/// two-moment recursion, which can overstate the risk by half. This measures by how much, in states that FP3 orders in.
/// </summary>
internal static class ApproximationBias
{
    private const int Orders = 36;
    private const int OneOrderIn = 3;

    /// <summary>What to add to the target's log-odds, so that real orders come out as the simulated ones did.</summary>
    /// <param name="system">The item.</param>
    /// <param name="policy">FP3, with or without a batch.</param>
    /// <param name="target">Its target.</param>
    /// <param name="seed">Picks the demand.</param>
    public static double InLogOdds(LostSalesSystem system, Policy policy, double target, int seed)
    {
        Projection real = system.ProjectEmpty();
        if (real.IsExact)
            return 0;

        var horizon = new ReviewHorizon(system);
        var method = new GridMethod(horizon, ReviewScorer.NegligibleChance(system)) { StopsAtEveryDelivery = true };
        var exact = new Projection(method, horizon.Stretches);
        Demand[] periods = system.Horizon();
        List<double> biases = [];
        foreach (double[] supply in StatesBeforeOrders(system, policy, seed))
        {
            exact.Project(supply, horizon.Stretches);
            real.Project(ByPeriod(supply, system), periods);
            double need = exact.OrderForNonStockout(target);
            double bias = Risk(exact, need, system, policy) - Risk(real, need, system, policy);
            if (double.IsFinite(bias))
                biases.Add(bias);
        }

        return biases.Count == 0 ? 0 : biases.Average();
    }

    private static IEnumerable<double[]> StatesBeforeOrders(LostSalesSystem system, Policy policy, int seed)
    {
        List<double[]> states = [];
        var simulation = new ReviewSimulation(system, seed) { BeforeOrder = supply => states.Add([.. supply]) };
        long reviews = (long)(Orders * simulation.ReviewsPerOrder);
        simulation.Run(policy, new(LeastReviews: reviews, MostReviews: reviews, Work: 0));
        return states.TakeLast(Orders).Where((_, index) => index % OneOrderIn == 0);
    }

    /// <summary>The logarithm of what the order's size turns on, on the scale of the target's log-odds.</summary>
    private static double Risk(Projection projection, double need, LostSalesSystem system, Policy policy)
    {
        // Under a cost, packs are rounded by the sales that one more would save.
        (double low, double high) = system.Rules.Around(need);
        if (system.HasLostSaleCost && high > need && !policy.OrdersBatches)
        {
            double saved = projection.ExpectedLostSales(low) - projection.ExpectedLostSales(high);
            return LogOdds(saved / (high - low));
        }

        return LogOdds(1 - projection.NonStockout(need));
    }

    private static double LogOdds(double chance) => Math.Log(chance / (1 - chance));

    private static double[] ByPeriod(double[] byStretch, LostSalesSystem system)
    {
        double[] supply = new double[system.LeadTime + 1];
        supply[0] = byStretch[0];
        for (int stretch = 1; stretch < byStretch.Length; stretch++)
        {
            int reviewsBeforeArrival = byStretch.Length - 1 - stretch;
            supply[system.LeadTime - reviewsBeforeArrival * system.ReviewPeriod] = byStretch[stretch];
        }

        return supply;
    }
}
