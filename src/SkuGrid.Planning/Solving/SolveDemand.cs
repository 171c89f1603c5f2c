using SkuGrid.Inventory;
using SkuGrid.Inventory.ContinuousReview;
using SkuGrid.Inventory.Demands;
using SkuGrid.Planning.Refusals;
using static System.FormattableString;
using static SkuGrid.Planning.Refusals.OptionChecks;

namespace SkuGrid.Planning.Solving;

/// <summary>The demand that a request names.</summary>
internal static class SolveDemand
{
    public const string Poisson = "poisson";
    public const string Geometric = "geometric";
    public const string NegativeBinomial = "negative-binomial";
    public const string Adan = "adan";
    public const string Normal = "normal";
    public const string Table = "table";
    public const string Gamma = "gamma";
    public const string MixedErlang = "mixed-erlang";
    public const string ShiftedExponential = "shifted-exponential";
    public const string Hyperexponential = "hyperexponential";
    public const string CompoundPoisson = "compound-poisson";

    // A mean or a standard deviation that is given must lie within this share of the distribution's own.
    private const double MomentTolerance = 0.01;

    public static IReadOnlyList<string> Names { get; } =
    [
        Poisson,
        Geometric,
        NegativeBinomial,
        Normal,
        Table,
        Gamma,
        MixedErlang,
        ShiftedExponential,
        Hyperexponential,
        CompoundPoisson,
        Adan,
    ];

    /// <summary>What one customer takes, for compound Poisson demand.</summary>
    public static OrderSize Size(SolveRequest request)
    {
        SizeKind kind = request.Size ?? throw new InputException("--size", "this demand needs it.");
        CheckSizeOptions(request, kind);
        if (kind == SizeKind.Empirical)
            return Checked("--probabilities", () => OrderSize.Empirical(request.Probabilities ?? []));

        double mean = Bounded(request.SizeMean, "--size-mean");
        if (mean < 1)
            throw new InputException("--size-mean", "a customer takes at least 1 unit.");
        string atFault = request.SizeSd is null ? "--size-mean" : "--size-sd";
        return Checked(atFault, () => OrderSize.Of(kind, mean, request.SizeSd ?? 0));
    }

    /// <summary>One period's demand, for every name but compound Poisson.</summary>
    public static Demand Of(SolveRequest request)
    {
        CheckDemandOptions(request);
        bool isTable = request.Demand == Table;
        Demand demand = Checked(isTable ? "--probabilities" : "--sd", () => Distribution(request));
        if (demand.Mean == 0)
            throw new InputException(isTable ? "--probabilities" : "--mean", "some demand above 0 must be possible.");

        // A normal is made whole and cut off at zero, which moves its moments.
        if (request.Demand != Normal)
            CheckMoments(request, demand);
        return demand;
    }

    private static void CheckSizeOptions(SolveRequest request, SizeKind kind)
    {
        bool hasProbabilities = request.Probabilities is not null;
        bool needsProbabilities = kind == SizeKind.Empirical;
        if (hasProbabilities != needsProbabilities)
        {
            throw new InputException(
                "--probabilities",
                "empirical sizes need it, for 1, 2, … units, and no other size takes it."
            );
        }

        bool hasSd = request.SizeSd is not null;
        bool needsSd = kind == SizeKind.NegativeBinomial;
        if (hasSd != needsSd)
            throw new InputException("--size-sd", "negative-binomial sizes need it, and no other size takes it.");
    }

    private static void CheckDemandOptions(SolveRequest request)
    {
        string name = request.Demand;
        if (!Names.Contains(name))
            throw new InputException("--demand", $"'{name}' is not a demand. Choose from {string.Join(", ", Names)}.");
        if (request.Shift is not null && name != MixedErlang)
            throw new InputException("--shift", "only mixed-erlang demand takes it.");

        bool hasProbabilities = request.Probabilities is not null;
        bool needsProbabilities = name == Table;
        if (hasProbabilities != needsProbabilities)
            throw new InputException("--probabilities", "table demand needs it, and no other takes it.");
    }

    private static Demand Distribution(SolveRequest request)
    {
        double Mean() => Bounded(request.Mean, "--mean");
        double Sd() => Bounded(request.Sd, "--sd");

        return request.Demand switch
        {
            Table => Demand.Table(request.Probabilities ?? []),
            Poisson => Demand.Poisson(Mean()),
            Geometric => Demand.Geometric(Mean()),
            NegativeBinomial => Demand.NegativeBinomial(Mean(), Sd()),
            Adan => AdanFit.Of(Mean(), Sd() * Sd()),
            Normal => Demand.Normal(Mean(), Sd()),
            Gamma => Demand.Gamma(Mean(), Sd()),
            MixedErlang => Demand.MixedErlang(Mean(), Sd(), request.Shift ?? 0),
            ShiftedExponential => Demand.ShiftedExponential(Mean(), Sd()),
            _ => Demand.Hyperexponential(Mean(), Sd()),
        };
    }

    /// <summary>Refuses a mean or a standard deviation that the distribution does not have.</summary>
    private static void CheckMoments(SolveRequest request, Demand demand)
    {
        if (Contradicts(request.Mean, demand.Mean))
            throw new InputException("--mean", Invariant($"these probabilities have the mean {demand.Mean:G4}."));

        double sd = Math.Sqrt(demand.Variance);
        if (Contradicts(request.Sd, sd))
        {
            string finding = Invariant($"this {request.Demand} demand has the standard deviation {sd:G4}.");
            throw new InputException("--sd", finding + " Leave --sd out, or choose negative-binomial.");
        }
    }

    private static bool Contradicts(double? given, double actual) =>
        given is not null && Math.Abs(actual - given.Value) > MomentTolerance * actual;
}
