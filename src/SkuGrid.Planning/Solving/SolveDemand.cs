using SkuGrid.Inventory;
using static SkuGrid.Planning.SolveChecks;

namespace SkuGrid.Planning;

/// <summary>The demand that a request names.</summary>
internal static class SolveDemand
{
    public const string CompoundPoisson = "compound-poisson";

    public static IReadOnlyList<string> Names { get; } =
        ["poisson", "geometric", "negative-binomial", "normal", "table", "gamma", "mixed-erlang", "shifted-exponential", "hyperexponential", CompoundPoisson];

    public static OrderSize Size(SolveRequest request)
    {
        SizeKind kind = request.Size ?? throw new InputException("--size", "this demand needs it.");
        if (request.Probabilities is not null != (kind == SizeKind.Empirical))
            throw new InputException("--probabilities", "empirical sizes need it, for 1, 2, … units, and no other size takes it.");
        if (request.SizeSd is not null != (kind == SizeKind.NegativeBinomial))
            throw new InputException("--size-sd", "negative-binomial sizes need it, and no other size takes it.");
        return kind == SizeKind.Empirical ? Checked("--probabilities", () => OrderSize.Empirical(request.Probabilities ?? []))
            : Bounded(request.SizeMean, "--size-mean") is >= 1 and var mean ? Checked(request.SizeSd is null ? "--size-mean" : "--size-sd", () => OrderSize.Of(kind, mean, request.SizeSd ?? 0))
            : throw new InputException("--size-mean", "a customer takes at least 1 unit.");
    }

    public static Demand Of(SolveRequest request)
    {
        (string name, double? mean, double? spread, double? shift, double[]? probabilities) = (request.Demand, request.Mean, request.Sd, request.Shift, request.Probabilities);
        if (!Names.Contains(name))
            throw new InputException("--demand", $"'{name}' is not a demand. Choose from {string.Join(", ", Names)}.");
        if (shift is not null && name != "mixed-erlang")
            throw new InputException("--shift", "only mixed-erlang demand takes it.");
        if (probabilities is not null != (name == "table"))
            throw new InputException("--probabilities", "table demand needs it, and no other takes it.");

        Demand demand = Checked(name == "table" ? "--probabilities" : "--sd", () => name switch
        {
            "table" => Demand.Table(probabilities ?? []),
            "poisson" => Demand.Poisson(Bounded(mean, "--mean")),
            "geometric" => Demand.Geometric(Bounded(mean, "--mean")),
            "negative-binomial" => Demand.NegativeBinomial(Bounded(mean, "--mean"), Bounded(spread, "--sd")),
            "normal" => Demand.Normal(Bounded(mean, "--mean"), Bounded(spread, "--sd")),
            "gamma" => Demand.Gamma(Bounded(mean, "--mean"), Bounded(spread, "--sd")),
            "mixed-erlang" => Demand.MixedErlang(Bounded(mean, "--mean"), Bounded(spread, "--sd"), shift ?? 0),
            "shifted-exponential" => Demand.ShiftedExponential(Bounded(mean, "--mean"), Bounded(spread, "--sd")),
            _ => Demand.Hyperexponential(Bounded(mean, "--mean"), Bounded(spread, "--sd")),
        });

        double sd = Math.Sqrt(demand.Variance);
        return demand.Mean == 0 ? throw new InputException(name == "table" ? "--probabilities" : "--mean", "some demand above 0 must be possible.")
            : name == "normal" ? demand
            : Math.Abs(demand.Mean - mean ?? 0) > 0.01 * demand.Mean ? throw new InputException("--mean", FormattableString.Invariant($"these probabilities have the mean {demand.Mean:G4}."))
            : Math.Abs(sd - spread ?? 0) > 0.01 * sd ? throw new InputException("--sd", FormattableString.Invariant($"this {name} demand has the standard deviation {sd:G4}. Leave --sd out, or choose negative-binomial."))
            : demand;
    }
}
