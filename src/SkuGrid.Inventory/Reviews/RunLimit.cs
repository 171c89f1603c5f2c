namespace SkuGrid.Inventory.Reviews;

/// <summary>How long a run lasts. Work is counted and not timed, so the length is the same on every machine.</summary>
/// <param name="LeastReviews">It counts at least so many reviews.</param>
/// <param name="MostReviews">And at most so many.</param>
/// <param name="Work">Between those, it ends after about so many multiplications.</param>
internal readonly record struct RunLimit(long LeastReviews, long MostReviews, double Work)
{
    public bool AllowsMore(long reviews, long work) => reviews < LeastReviews || (reviews < MostReviews && work < Work);
}
