using SkuGrid.Planning.Refusals;

namespace SkuGrid.Web;

/// <summary>Checks on the parameters that several endpoints and pages take.</summary>
internal static class Parameters
{
    /// <summary>How many rows come before a page.</summary>
    public static long RowsBefore(int page, int pageSize)
    {
        if (page < 1)
            throw new InputException("page", "it counts from 1.");
        CheckPageSize(pageSize);
        return (page - 1L) * pageSize;
    }

    public static void CheckPageSize(int pageSize)
    {
        if (pageSize is < 1 or > ApiLimits.PageSize)
            throw new InputException("pageSize", $"it must be from 1 to {ApiLimits.PageSize}.");
    }
}
