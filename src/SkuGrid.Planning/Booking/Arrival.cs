using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Booking;

/// <summary>
/// Units put on the shelf in a period; negative where goods that were booked turn out not to have come.
/// </summary>
internal readonly record struct Arrival(Period Period, double Quantity);

/// <summary>What became of a SKU's orders between two ticks.</summary>
/// <param name="Arrived">What to put on the shelf.</param>
/// <param name="StillOpen">What is still on its way.</param>
/// <param name="GivenUp">The units that are no longer waited for.</param>
internal sealed record Arrivals(List<Arrival> Arrived, OpenOrder[] StillOpen, double GivenUp = 0);
