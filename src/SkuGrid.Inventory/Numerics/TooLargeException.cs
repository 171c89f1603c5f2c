namespace SkuGrid.Inventory;

/// <summary>
/// An exact method was asked for a problem that it cannot hold. The message says how large it would be.
/// </summary>
public sealed class TooLargeException : Exception
{
    internal TooLargeException(string message)
        : base(message) { }

    internal static TooLargeException Of(double size, double limit, string unit)
    {
        string qualifier = double.IsFinite(size) ? "about" : "more than";
        string needed = Format(Math.Min(size, 1e308));
        return new($"it would take {qualifier} {needed} {unit}, and the limit is {Format(limit)}.");
    }

    private static string Format(double count) =>
        count < 1e9 ? FormattableString.Invariant($"{count:N0}") : FormattableString.Invariant($"{count:0.#e0}");
}
