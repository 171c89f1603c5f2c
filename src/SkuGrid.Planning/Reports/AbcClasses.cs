namespace SkuGrid.Planning.Reports;

/// <summary>Where the classes begin. A makes the first 80% of turnover, B the next 15%, and C the rest.</summary>
/// <param name="LeastOfA">The least turnover of a SKU in class A.</param>
/// <param name="LeastOfB">The same for B.</param>
internal readonly record struct AbcClasses(double LeastOfA, double LeastOfB)
{
    private const double ShareOfA = 0.8;
    private const double ShareOfAAndB = 0.95;

    public static IReadOnlyList<string> Names { get; } = ["A", "B", "C"];

    /// <summary>SKUs of equal turnover share a class, and one without any is in C.</summary>
    public static AbcClasses Of(IEnumerable<double> turnovers)
    {
        double[] largestFirst = [.. turnovers.Where(turnover => turnover > 0)];
        Array.Sort(largestFirst);
        Array.Reverse(largestFirst);
        return new(LeastWithin(ShareOfA, largestFirst), LeastWithin(ShareOfAAndB, largestFirst));
    }

    private static double LeastWithin(double share, double[] largestFirst)
    {
        double wanted = share * largestFirst.Sum();
        double reached = 0;
        foreach (double turnover in largestFirst)
        {
            reached += turnover;
            if (reached >= wanted)
                return turnover;
        }

        return double.MaxValue;
    }
}
