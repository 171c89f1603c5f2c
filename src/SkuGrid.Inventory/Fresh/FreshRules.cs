namespace SkuGrid.Inventory.Fresh;

/// <summary>Gives the order in a state of a <see cref="FreshSystem"/>.</summary>
internal delegate double FreshRule(double[] state);

/// <summary>The rules by which a <see cref="FreshSystem"/> can be run.</summary>
internal static class FreshRules
{
    /// <summary>The policy of the ticks. Under a target of non-stockout, it is FP3 on the stock by age.</summary>
    public static FreshRule LookAhead(FreshSystem system)
    {
        Dictionary<string, double> known = [];
        double Decide(double[] state)
        {
            using var order = new FreshOrder(system.ProblemIn(state));
            return order.Best().Quantity;
        }

        double Remembered(double[] state)
        {
            string name = string.Join(' ', state);
            if (!known.TryGetValue(name, out double quantity))
                known[name] = quantity = Decide(state);
            return quantity;
        }

        return system.IsWhole ? Remembered : Decide;
    }

    public static FreshRule BaseStock(FreshSystem system, double level) =>
        state => Allowed(system, level - state.Sum(), state);

    /// <summary>
    /// BSP-low-EW (Haijema and Minner). The level goes in a line from one value, with nothing on hand or on order, to
    /// another at a breakpoint. To it comes the waste during the lead time if demand were its mean.
    /// </summary>
    public static FreshRule LowEw(FreshSystem system, double levelWhenEmpty, double level, double breakpoint) =>
        state =>
        {
            double position = state.Sum();
            double aim = position >= breakpoint ? level : double.Lerp(levelWhenEmpty, level, position / breakpoint);
            return Allowed(system, aim - position + WasteUntilArrival(system, state), state);
        };

    private static double WasteUntilArrival(FreshSystem system, double[] state)
    {
        Span<double> lots = stackalloc double[state.Length];
        state.CopyTo(lots);
        double waste = 0;
        for (int period = 0; period < system.LeadTime; period++)
        {
            FreshSystem.Serve(lots.Slice(period, system.Life), system.Demand.Fifo.Mean, system.Demand.Lifo.Mean);
            waste += lots[period];
        }

        return waste;
    }

    private static double Allowed(FreshSystem system, double need, double[] state)
    {
        double rounded = Math.Max(0, system.IsWhole ? Math.Floor(need + 0.5) : need);
        if (system.Rules == default)
            return rounded;

        double stockOnArrival = Math.Max(0, state.Sum() - system.LeadTime * system.Demand.Total.Mean);
        return system.Rules.Round(rounded, system.IsWhole ? Math.Ceiling(stockOnArrival) : stockOnArrival);
    }
}
