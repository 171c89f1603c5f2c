namespace SkuGrid.Web.Dashboard.Parts;

/// <summary>How a series is drawn.</summary>
public enum Mark
{
    /// <summary>A solid line.</summary>
    Line,

    /// <summary>A dashed line.</summary>
    Dashed,

    /// <summary>A line with the area below it filled.</summary>
    Area,

    /// <summary>The area between each point's low and its value.</summary>
    Band,

    /// <summary>A dot for each point.</summary>
    Dots,
}

/// <summary>A point of a chart.</summary>
public sealed record Sample(double X, double Y, double Low = 0);

/// <summary>One thing that a chart shows. Its colour is the number of one in the style sheet.</summary>
public sealed record Series(string Name, Mark Mark, int Colour, IReadOnlyList<Sample> Points);
