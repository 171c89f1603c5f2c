using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>The tick of another period must finish before this can be done.</summary>
internal sealed class RunInProgressException(DateOnly date)
    : Exception($"The tick of {PeriodCalendar.Iso(date)} is still running. Try again when it has finished.");
