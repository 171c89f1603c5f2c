namespace SkuGrid.Web;

/// <summary>Bounds on one request, above what real use needs.</summary>
internal static class ApiLimits
{
    public const long Kilobyte = 1024;
    public const long Megabyte = 1024 * Kilobyte;
    public const long Gigabyte = 1024 * Megabyte;

    /// <summary>A body of files.</summary>
    public const long FileBytes = Gigabyte;

    /// <summary>A table sent as JSON.</summary>
    public const long JsonBytes = 64 * Megabyte;

    /// <summary>Any other body.</summary>
    public const long QuestionBytes = 64 * Kilobyte;

    public const int Rows = 30_000_000;
    public const int PageSize = 1000;
    public const int HistoryPeriods = 2000;
    public const int WhatIfLeadTime = 64;
    public const int WhatIfPolicies = 8;

    public static readonly TimeSpan WhatIfTime = TimeSpan.FromSeconds(90);
}
