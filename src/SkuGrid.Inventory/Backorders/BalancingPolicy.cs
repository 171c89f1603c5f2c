namespace SkuGrid.Inventory;

/// <summary>The policies of Hurley et al. for backorders. Each gives the position to order up to, which need not be whole.</summary>
/// <param name="Name">The name used in files and on the command line.</param>
/// <param name="Rule">The position, from the outlook, the position before ordering, and the parameter.</param>
/// <param name="Parameter">k or β, for the policies that have one.</param>
internal sealed record BalancingPolicy(string Name, Func<BacklogOutlook, double, double, double> Rule, double? Parameter = null)
{
    /// <summary>Truncated surplus-balancing: only the holding of units above the minimizing level is weighed against the backlog.</summary>
    public static BalancingPolicy Default { get; } = new("surplus-balancing", (outlook, position, _) => Balance(outlook, Math.Max(position, outlook.MinimizingLevel), position));

    public static BalancingPolicy Myopic { get; } = new("myopic", (outlook, _, _) => outlook.MyopicLevel);

    public static BalancingPolicy Minimizing { get; } = new("minimizing", (outlook, _, _) => outlook.MinimizingLevel);

    /// <summary>Also leaves out the backlog that even the myopic level would have.</summary>
    public static BalancingPolicy PureSurplus { get; } = new(
        "pure-surplus-balancing", (outlook, position, _) => Balance(outlook, Math.Max(position, outlook.MinimizingLevel), position, unavoidable: outlook.Backlog(outlook.MyopicLevel)));

    /// <summary>The run-out rules take k = 1 + the run-out, without which they are all but myopic.</summary>
    public static IReadOnlyList<BalancingPolicy> All { get; } =
    [
        Default,
        PureSurplus,
        Myopic,
        Minimizing,
        new("minimizing-k", (outlook, _, k) => outlook.Level(_ => k, outlook.MinimizingLevel), 2),
        new("minimizing-k-fin", (outlook, _, _) => outlook.Level(level => 1 + outlook.RunOut(level), outlook.MinimizingLevel)),
        new("minimizing-k-mar", (outlook, position, _) => MarginalRunOut(outlook, position)),
        new("minimizing-k-tot", (outlook, _, _) => outlook.Level(level => 1 + (level > 0 ? outlook.Holding(level) / level : 0), outlook.MinimizingLevel)),
        new("dual-balancing", (outlook, position, _) => Unconstrained(outlook, position)),
        new("interval-constrained", (outlook, position, _) => Balance(outlook, position, position)),
        new("balancing-beta", (outlook, position, beta) => Balance(outlook, position, position, beta), 2),
        new("balancing-beta-myo", (outlook, position, _) => Balance(outlook, position, position, MyopicRatio(outlook))),
    ];

    public static BalancingPolicy? Named(string name) => All.FirstOrDefault(policy => policy.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The same policy with another k, from 1, or another β.</summary>
    public BalancingPolicy With(double parameter) =>
        Parameter is null ? throw new ArgumentException($"{Name} has no parameter.", nameof(parameter))
        : Name == "minimizing-k" && parameter < 1 ? throw new ArgumentException("k must be 1 or more.", nameof(parameter))
        : this with { Parameter = Require.Positive(parameter) };

    public double OrderUpTo(BacklogOutlook outlook, double position) => Math.Max(position, Rule(outlook, position, Parameter ?? 0));

    // Holding above a base equals β times the avoidable backlog, within the interval that holds the optimal level.
    private static double Balance(BacklogOutlook outlook, double holdingFrom, double position, double beta = 1, double unavoidable = 0)
    {
        double held = outlook.Holding(holdingFrom);
        return Search.Root(level => outlook.Holding(level) - held - beta * (outlook.Backlog(level) - unavoidable), Math.Max(position, outlook.MinimizingLevel), outlook.MyopicLevel);
    }

    private static double Unconstrained(BacklogOutlook outlook, double position)
    {
        double held = outlook.Holding(position);
        double Excess(double level) => outlook.Holding(level) - held - outlook.Backlog(level);
        return Search.Root(Excess, position, position + Search.Least(order => Excess(position + order) >= 0, outlook.MyopicLevel - position, Math.Sqrt(outlook.Arrival.Variance), whole: true));
    }

    private static double MyopicRatio(BacklogOutlook outlook) => outlook.Arrival.Left(outlook.MyopicLevel) / Math.Max(1e-12, outlook.Backlog(outlook.MyopicLevel));

    private static double MarginalRunOut(BacklogOutlook outlook, double position)
    {
        double held = outlook.Holding(position);
        return outlook.Level(level => 1 + (level > position + 1e-6 ? (outlook.Holding(level) - held) / (level - position) : outlook.RunOut(position)), outlook.MinimizingLevel);
    }
}
