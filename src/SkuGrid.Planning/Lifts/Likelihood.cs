using MathNet.Numerics.LinearAlgebra;

namespace SkuGrid.Planning.Lifts;

/// <summary>
/// What sales say of a list of coefficients b, as the log-likelihood Pull · b − b · Precision · b / 2. Those of several
/// SKUs add up, which is what lets a pool learn them in one pass.
/// </summary>
internal sealed record Likelihood(Matrix<double> Precision, Vector<double> Pull)
{
    private const int Decimals = 3;

    public static Vector<double> VectorOf(float[] coefficients) =>
        Vector<double>.Build.Dense(coefficients.Length, term => coefficients[term]);

    /// <summary>Keeps the order in which SKUs were summed from showing in what is stored.</summary>
    public static float[] Rounded(Vector<double> coefficients) =>
        [.. coefficients.Select(coefficient => (float)Math.Round(coefficient, Decimals) + 0f)];

    public Likelihood Plus(Likelihood? other) =>
        other is null ? this : new(Precision + other.Precision, Pull + other.Pull);

    public Likelihood Times(double weight) => new(weight * Precision, weight * Pull);

    /// <summary>What it says of the coefficients of a parent, from which its own stray with these variances.</summary>
    public Likelihood OfParent(Vector<double> variances)
    {
        Matrix<double> identity = Matrix<double>.Build.DenseIdentity(Pull.Count);
        var dilution = (identity + Precision * Matrix<double>.Build.DenseOfDiagonalVector(variances)).LU();
        return new(dilution.Solve(Precision), dilution.Solve(Pull));
    }

    /// <summary>The likeliest coefficients, where they stray from a parent's with these variances.</summary>
    public Vector<double> Best(Vector<double> ofParent, Vector<double> variances)
    {
        Vector<double> priorPrecision = 1 / variances;
        Matrix<double> precision = Precision + Matrix<double>.Build.DenseOfDiagonalVector(priorPrecision);
        return precision.LU().Solve(Pull + priorPrecision.PointwiseMultiply(ofParent));
    }
}
