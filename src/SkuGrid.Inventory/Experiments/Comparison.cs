namespace SkuGrid.Inventory.Experiments;

/// <summary>A policy against the myopic one, in percent; above 0 it is cheaper.</summary>
/// <param name="Policy">Its name, or "lower-bound".</param>
/// <param name="Cost">The mean cost of a run.</param>
/// <param name="At">AT, the saving in total cost.</param>
/// <param name="Ar">AR, the mean of the runs' savings.</param>
/// <param name="ArError">The standard error of AR.</param>
/// <param name="HoldingSaved">HC, the saving in holding cost.</param>
internal sealed record Comparison(
    string Policy,
    double Cost,
    double At,
    double Ar,
    double ArError,
    double HoldingSaved
);
