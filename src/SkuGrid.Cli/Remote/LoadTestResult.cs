namespace SkuGrid.Cli;

/// <summary>
/// What a load test measured. <c>WrongOrders</c> counts the SKU-periods without exactly one order, or whose order later
/// changed.
/// </summary>
internal sealed record LoadTestResult(
    int Skus,
    int Periods,
    double SkusPerSecond,
    double MeanTickSeconds,
    double MaxTickSeconds,
    int Reads,
    double ReadP50Ms,
    double ReadP99Ms,
    int WhatIfs,
    int Errors,
    int Retries,
    double FillRate,
    double Cost,
    int WrongOrders,
    double Waste
);
