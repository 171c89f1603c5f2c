using System.Runtime.CompilerServices;

namespace SkuGrid.Inventory.Numerics;

/// <summary>Argument checks that also refuse NaN and infinity. Each returns the value that passed.</summary>
internal static class Require
{
    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value > 0 && double.IsFinite(value)
            ? value
            : throw new ArgumentOutOfRangeException(name, value, "Must be a finite number above 0.");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double NotNegative(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= 0 && double.IsFinite(value)
            ? value
            : throw new ArgumentOutOfRangeException(name, value, "Must be a finite number, 0 or more.");

    public static double Finite(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        double.IsFinite(value) ? value : throw new ArgumentOutOfRangeException(name, value, "Must be a finite number.");

    public static double Probability(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value is > 0 and < 1
            ? value
            : throw new ArgumentOutOfRangeException(name, value, "Must lie between 0 and 1, both excluded.");

    public static int Between(
        int value,
        int least,
        int most,
        [CallerArgumentExpression(nameof(value))] string name = ""
    )
    {
        if (value < least || value > most)
            throw new ArgumentOutOfRangeException(name, value, $"Must be from {least} to {most}.");
        return value;
    }
}
