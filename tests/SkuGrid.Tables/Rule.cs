namespace SkuGrid.Tables;

/// <summary>How far our figure may lie below and above the published one: in percent if <c>Relative</c>.</summary>
internal sealed record Rule(string Text, double Below, double Above, bool Relative = false)
{
    public const double Unlimited = double.PositiveInfinity;

    public static Rule Equal { get; } = new("equal", Below: 0, Above: 0);

    /// <summary>For a figure that is shown, though nothing is claimed of it.</summary>
    public static Rule Shown { get; } = new("shown only", Below: Unlimited, Above: Unlimited);

    public static Rule MeetsTarget { get; } = new("at or above the target", Below: 0, Above: Unlimited);

    public static Rule Within(double distance) => new($"within {distance}", Below: distance, Above: distance);

    public static Rule WithinPercent(double percent) =>
        new($"within {percent}%", Below: percent, Above: percent, Relative: true);

    public static Rule OrCheaper(double percent) =>
        new($"within {percent}%, or cheaper", Below: Unlimited, Above: percent, Relative: true);
}
