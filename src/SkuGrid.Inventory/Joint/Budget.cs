namespace SkuGrid.Inventory.Joint;

/// <summary>
/// Keeps several suppliers' orders within one sum. Money is given the price at which they ask for no more than there is,
/// so that what is cut is what brings least for each unit of it.
/// </summary>
internal static class Budget
{
    // The price is a cost for each unit of money. It is sought between these, in steps of equal ratio.
    private const double LowestPrice = 1e-6;
    private const double HighestPrice = 1e6;
    private const int Halvings = 16;

    // A supplier with a minimum drops out whole, and its money is then shared out again.
    private const int Rounds = 3;

    /// <param name="orders">Each supplier's.</param>
    /// <param name="wanted">What each would decide with money to spare.</param>
    /// <param name="budget">The most that all may be worth together.</param>
    public static JointDecision[] Fit(JointOrder[] orders, JointDecision[] wanted, double budget)
    {
        bool IsAffordable(JointDecision[] decisions) => Spent(decisions) <= budget + SupplierTerms.Slack;
        if (IsAffordable(wanted))
            return wanted;

        JointDecision[] best = [];
        JointDecision[] starts = wanted;
        for (int round = 0; round < Rounds; round++)
        {
            (JointDecision[] dear, JointDecision[] cheap, double price) = Bracket(orders, starts, IsAffordable);
            best = SpendRest(orders, dear, cheap, price, budget);
            JointDecision[] without = [.. starts.Select((start, order) => DropsOut(order) ? best[order] : start)];
            if (without.SequenceEqual(starts))
                break;
            starts = without;

            bool DropsOut(int order) => cheap[order].Goes && !best[order].Goes;
        }

        return best;
    }

    private static double Spent(JointDecision[] decisions) => decisions.Sum(decision => decision.Value);

    /// <returns>The decisions at a price that is just high enough, and those at the price just below it.</returns>
    private static (JointDecision[] Dear, JointDecision[] Cheap, double LowPrice) Bracket(
        JointOrder[] orders,
        JointDecision[] starts,
        Predicate<JointDecision[]> isAffordable
    )
    {
        JointDecision[] At(double price) =>
            [.. starts.Select((start, order) => start.Goes ? orders[order].Decide(price) : start)];

        if (isAffordable(starts))
            return (starts, starts, 0);

        (double low, JointDecision[] cheap) = (LowestPrice, starts);
        (double high, JointDecision[] dear) = (HighestPrice, At(HighestPrice));
        for (int halving = 0; halving < Halvings; halving++)
        {
            double price = Math.Sqrt(low * high);
            JointDecision[] decisions = At(price);
            if (isAffordable(decisions))
                (high, dear) = (price, decisions);
            else
                (low, cheap) = (price, decisions);
        }

        return (dear, cheap, low);
    }

    /// <summary>Those that the last rise in price has cut get what is left, in turn.</summary>
    private static JointDecision[] SpendRest(
        JointOrder[] orders,
        JointDecision[] dear,
        JointDecision[] cheap,
        double price,
        double budget
    )
    {
        JointDecision[] decisions = [.. dear];
        double left = budget - Spent(dear);
        for (int order = 0; order < orders.Length && left > 0; order++)
        {
            if (cheap[order].Value <= dear[order].Value)
                continue;

            JointDecision more = orders[order].Spend(mostValue: dear[order].Value + left, price);
            if (more.Value <= dear[order].Value)
                continue;
            left -= more.Value - dear[order].Value;
            decisions[order] = more;
        }

        return decisions;
    }
}
