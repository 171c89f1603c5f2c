using SkuGrid.Inventory;

namespace SkuGrid.Planning;

/// <summary>A policy's parameters, under the names that users see.</summary>
internal sealed record PolicyParameters(double? Target = null, double? Level = null);

/// <summary>One policy's result; <c>Order</c> is there only where a state was given.</summary>
internal sealed record Solution(
    string Policy, PolicyParameters Parameters, double Cost, double CostHalfWidth, double FillRate, double NonStockout, double AverageStock, double OrderCv, double? Order);

/// <summary>A question about one stationary item, in the terms of <c>skugrid solve</c>. Messages name its options.</summary>
internal sealed record SolveRequest
{
    public static IReadOnlyList<string> DemandNames { get; } =
        ["poisson", "geometric", "negative-binomial", "table", "gamma", "mixed-erlang", "shifted-exponential", "hyperexponential"];

    public required string Demand { get; init; }

    public double? Mean { get; init; }

    public double? Sd { get; init; }

    public double? Shift { get; init; }

    public double[]? Probabilities { get; init; }

    public int LeadTime { get; init; }

    public double HoldingCost { get; init; }

    public double? LostSaleCost { get; init; }

    public double? FillRate { get; init; }

    public double? NonStockout { get; init; }

    public string[] Policies { get; init; } = [];

    public double? Target { get; init; }

    public double[]? State { get; init; }

    /// <summary>The stationary item that is most like a SKU as it stands: its mean demand through the lead time, with its spread.</summary>
    public static SolveRequest Like(Item item, double mean, double sd) => new()
    {
        Demand = item.Divisible || (sd * sd < mean && mean > 20) ? "gamma" : "negative-binomial",
        Mean = mean,
        Sd = Math.Max(sd, item.Divisible || mean > 20 ? 1e-3 * mean : Math.Sqrt(mean)),
        LeadTime = item.LeadTime,
        HoldingCost = item.HoldingCost,
        LostSaleCost = item.Goal(GoalKind.LostSaleCost),
        FillRate = item.Goal(GoalKind.FillRate),
        NonStockout = item.Goal(GoalKind.NonStockout),
        Policies = [item.Policy],
    };

    /// <summary>Checks the whole request, and returns the work for each policy.</summary>
    public Func<CancellationToken, Solution>[] Prepare()
    {
        if (LeadTime is < 0 or > Projection.MaxLeadTime)
            throw new InputException("--lead-time", $"it must be from 0 to {Projection.MaxLeadTime}.");
        var system = new LostSalesSystem(MakeDemand(), LeadTime, Bounded(HoldingCost, "--holding-cost"), MakeGoal());
        PolicyFamily[] families = Policies.Length == 0 ? [.. PolicyFamily.All] : [.. Policies.Select(name => PolicyFamily.Named(name)
            ?? throw new InputException("--policy", $"'{name}' is not a policy. Choose from {string.Join(", ", PolicyFamily.All)}."))];
        if (Target is not null && Policies.Length == 0)
            throw new InputException("--target", "name the --policy whose parameter this is.");
        return [.. families.Select(family => Prepare(system, family))];
    }

    private static double Bounded(double? value, string option) => value is null ? throw new InputException(option, "this demand needs it.")
        : value is >= 1e-6 and <= 1e9 ? value.Value
        : throw new InputException(option, "it must lie between 0.000001 and 1,000,000,000.");

    /// <summary>Words the engine's refusal of an argument as a fault in an option.</summary>
    private static T Checked<T>(string option, Func<T> make)
    {
        try
        {
            return make();
        }
        catch (ArgumentException error)
        {
            string cause = error.Message.Split(" (Parameter")[0];
            throw new InputException(error.ParamName == "shift" ? "--shift" : option, char.ToLowerInvariant(cause[0]) + cause[1..]);
        }
    }

    private Func<CancellationToken, Solution> Prepare(LostSalesSystem system, PolicyFamily family)
    {
        Policy? given = Target is { } target ? Checked("--target", () => family.WithParameter(target <= 1e12 ? target : double.NaN)) : null;
        Projection? state = State is null ? null : Checked("--state", () => system.Project([.. State.Select(quantity => quantity <= 1e12 ? quantity : double.NaN)]));
        return cancellation =>
        {
            Policy policy = given ?? Solver.Tune(system, family, cancellation);
            Performance run = Solver.Evaluate(system, policy, cancellation);
            PolicyParameters parameters = policy switch
            {
                Fp3Policy fp3 => new(Target: fp3.Target),
                PilPolicy pil => new(Target: pil.Level),
                BaseStockPolicy baseStock => new(Level: baseStock.Level),
                _ => new(),
            };
            return new(family.Name, parameters, run.Cost, run.CostHalfWidth, run.FillRate, run.NonStockout, run.AverageStock, run.OrderCv, state is null ? null : policy.Order(state));
        };
    }

    private Goal MakeGoal() => (LostSaleCost, FillRate, NonStockout) switch
    {
        ({ } cost, null, null) => cost / HoldingCost is >= 1e-3 and <= 1e7 ? Goal.LostSaleCost(cost) : throw new InputException("--lost-sale-cost", "it must be from 0.001 to 10,000,000 times the holding cost."),
        (null, { } target, null) => Checked("--fill-rate", () => Goal.FillRate(target)),
        (null, null, { } target) => Checked("--non-stockout", () => Goal.NonStockout(target)),
        _ => throw new InputException("--lost-sale-cost", "give exactly one of --lost-sale-cost, --fill-rate and --non-stockout."),
    };

    private Demand MakeDemand()
    {
        if (!DemandNames.Contains(Demand))
            throw new InputException("--demand", $"'{Demand}' is not a demand. Choose from {string.Join(", ", DemandNames)}.");
        if (Shift is not null && Demand != "mixed-erlang")
            throw new InputException("--shift", "only mixed-erlang demand takes it.");
        if (Probabilities is not null != (Demand == "table"))
            throw new InputException("--probabilities", "table demand needs it, and no other takes it.");

        Demand demand = Checked(Demand == "table" ? "--probabilities" : "--sd", () => Demand switch
        {
            "table" => Inventory.Demand.Table(Probabilities ?? []),
            "poisson" => Inventory.Demand.Poisson(Bounded(Mean, "--mean")),
            "geometric" => Inventory.Demand.Geometric(Bounded(Mean, "--mean")),
            "negative-binomial" => Inventory.Demand.NegativeBinomial(Bounded(Mean, "--mean"), Bounded(Sd, "--sd")),
            "gamma" => Inventory.Demand.Gamma(Bounded(Mean, "--mean"), Bounded(Sd, "--sd")),
            "mixed-erlang" => Inventory.Demand.MixedErlang(Bounded(Mean, "--mean"), Bounded(Sd, "--sd"), Shift ?? 0),
            "shifted-exponential" => Inventory.Demand.ShiftedExponential(Bounded(Mean, "--mean"), Bounded(Sd, "--sd")),
            _ => Inventory.Demand.Hyperexponential(Bounded(Mean, "--mean"), Bounded(Sd, "--sd")),
        });

        double sd = Math.Sqrt(demand.Variance);
        return demand.Mean == 0 ? throw new InputException("--probabilities", "some demand above 0 must be possible.")
            : Math.Abs(demand.Mean - Mean ?? 0) > 0.01 * demand.Mean ? throw new InputException("--mean", FormattableString.Invariant($"these probabilities have the mean {demand.Mean:G4}."))
            : Math.Abs(sd - Sd ?? 0) > 0.01 * sd ? throw new InputException("--sd", FormattableString.Invariant($"this {Demand} demand has the standard deviation {sd:G4}. Leave --sd out, or choose negative-binomial."))
            : demand;
    }
}
