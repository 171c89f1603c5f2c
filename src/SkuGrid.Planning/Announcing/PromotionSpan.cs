using System.Text.Json.Serialization;

namespace SkuGrid.Planning.Announcing;

/// <summary>A stretch of days in which one SKU has the same promotion and price.</summary>
/// <param name="From">The first day.</param>
/// <param name="To">The last.</param>
/// <param name="Kind">The kind of promotion; empty where there is only a price.</param>
/// <param name="Price">What customers pay, where it is given.</param>
internal readonly record struct PromotionSpan(DateOnly From, DateOnly To, string Kind, double? Price)
{
    /// <summary>The kind of a promotion that is only flagged.</summary>
    public const string Flagged = "promotion";

    /// <summary>A price further than this multiple from the usual one is more likely a slip than an offer.</summary>
    public const double GreatestPriceRatio = 3;

    /// <summary>The same, as a difference of logarithms.</summary>
    public static readonly double DeepestCut = Math.Log(GreatestPriceRatio);

    [JsonIgnore]
    public bool IsPromoted => Kind.Length > 0;

    /// <summary>Whether it says neither a promotion nor a price, and so only cancels what was planned.</summary>
    [JsonIgnore]
    public bool IsBlank => !IsPromoted && Price is null;

    /// <summary>How many of its days lie between two others, both included.</summary>
    public int DaysWithin(DateOnly first, DateOnly last) =>
        Math.Max(0, Math.Min(To.DayNumber, last.DayNumber) - Math.Max(From.DayNumber, first.DayNumber) + 1);
}
