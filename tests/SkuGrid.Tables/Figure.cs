namespace SkuGrid.Tables;

/// <summary>
/// A published figure beside ours. <c>Known</c> is the reason why this one may differ, if there is one.
/// </summary>
internal sealed record Figure(string Case, string Name, double Published, double Ours, Rule Rule, string? Known = null)
{
    private const double RoundingError = 1e-9;

    public double Gap => Rule.Relative ? PercentAbove(Ours, Published) : Ours - Published;

    public bool Agrees => Gap >= -Rule.Below - RoundingError && Gap <= Rule.Above + RoundingError;

    public bool Fails => !Agrees && Known is null;

    public static double PercentAbove(double value, double reference) => 100 * (value / reference - 1);
}
