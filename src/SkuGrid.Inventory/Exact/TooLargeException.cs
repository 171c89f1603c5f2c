namespace SkuGrid.Inventory;

/// <summary>An exact method was asked for a problem that it cannot hold. The message says how large it would be.</summary>
public sealed class TooLargeException : Exception
{
    internal TooLargeException(string message)
        : base(message)
    {
    }

    internal static TooLargeException Of(double size, double limit, string unit) => new(
        FormattableString.Invariant($"it would take {(double.IsFinite(size) ? "about" : "more than")} {Round(Math.Min(size, 1e308))} {unit}, and the limit is {Round(limit)}."));

    private static string Round(double count) => count < 1e9 ? FormattableString.Invariant($"{count:N0}") : FormattableString.Invariant($"{count:0.#e0}");
}
