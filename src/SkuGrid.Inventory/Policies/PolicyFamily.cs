using MathNet.Numerics;

namespace SkuGrid.Inventory;

/// <summary>
/// A kind of policy with its parameter left open. The parameter is a safety factor without units, so that one tuning
/// serves all items whose demand has the same shape, and follows a forecast that changes from period to period.
/// </summary>
public abstract class PolicyFamily
{
    private protected PolicyFamily(string name) => Name = name;

    /// <summary>The family of <see cref="Fp3Policy"/>.</summary>
    public static PolicyFamily Fp3 { get; } = new Fp3Family();

    /// <summary>The family of <see cref="PilPolicy"/>.</summary>
    public static PolicyFamily Pil { get; } = new PilFamily();

    /// <summary>The family of <see cref="BaseStockPolicy"/>.</summary>
    public static PolicyFamily BaseStock { get; } = new BaseStockFamily();

    /// <summary>Every family.</summary>
    public static IReadOnlyList<PolicyFamily> All { get; } = [Fp3, Pil, BaseStock];

    /// <summary>The name used in files and on the command line.</summary>
    public string Name { get; }

    /// <summary>The family of that name, in any case, or null.</summary>
    public static PolicyFamily? Named(string name) => All.FirstOrDefault(family => family.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The member with this parameter: a probability for FP3, otherwise a level in units.</summary>
    public abstract Policy WithParameter(double parameter);

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>The parameter that a safety factor stands for. Service rises with the factor.</summary>
    internal abstract double Parameter(double safety, Outlook outlook, bool whole);

    /// <summary>The safety factor that a newsvendor would take, given lost-sale cost over holding cost.</summary>
    internal virtual double Newsvendor(double costRatio) => MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, costRatio / (costRatio + 1));

    /// <summary>Where the cheapest safety factor usually lies, given lost-sale cost over holding cost.</summary>
    internal virtual (double Low, double High) Range(double costRatio)
    {
        double newsvendor = Newsvendor(costRatio);
        return (Math.Min(0, newsvendor) - 0.5, Math.Max(0, newsvendor) * 1.2 + 0.5);
    }

    /// <summary>The factor is the target's log-odds.</summary>
    private sealed class Fp3Family() : PolicyFamily("fp3")
    {
        public override Policy WithParameter(double parameter) => new Fp3Policy(Require.Probability(parameter));

        internal override double Parameter(double safety, Outlook outlook, bool whole) => SpecialFunctions.Logistic(Math.Clamp(safety, -20, 20));

        internal override double Newsvendor(double costRatio) => Math.Log(costRatio);

        // From the constant-order limit of long lead times (de Kok and Meijer, 16) to the newsvendor of none.
        internal override (double Low, double High) Range(double costRatio) =>
            (SpecialFunctions.Logit(1 - Math.Sqrt(1 / (2 * costRatio + 1))) - 0.6, Newsvendor(costRatio) + 0.3);
    }

    /// <summary>The factor counts standard deviations of demand through the arrival period.</summary>
    private sealed class PilFamily() : PolicyFamily("pil")
    {
        public override Policy WithParameter(double parameter) => new PilPolicy(Require.NotNegative(parameter));

        internal override double Parameter(double safety, Outlook outlook, bool whole) => Math.Max(0, outlook.ArrivalMean + safety * outlook.TotalSd);
    }

    private sealed class BaseStockFamily() : PolicyFamily("base-stock")
    {
        public override Policy WithParameter(double parameter) => new BaseStockPolicy(Require.NotNegative(parameter));

        internal override double Parameter(double safety, Outlook outlook, bool whole)
        {
            double level = Math.Max(0, outlook.TotalMean + safety * outlook.TotalSd);
            return whole ? Math.Floor(level + 0.5) : level;
        }
    }
}
