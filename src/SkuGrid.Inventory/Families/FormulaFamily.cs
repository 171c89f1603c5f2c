namespace SkuGrid.Inventory.Families;

/// <summary>A family whose member follows from the system at once, with no search to share or store.</summary>
/// <param name="name">The name used in files and on the command line.</param>
/// <param name="needs">The kind of goal that the formula is for.</param>
/// <param name="kin">The one-parameter family that its members belong to; null for the (R,s,S) approximations.</param>
/// <param name="formula">Gives the member.</param>
internal sealed class FormulaFamily(
    string name,
    GoalKind needs,
    PolicyFamily? kin,
    Func<LostSalesSystem, Policy> formula
) : PolicyFamily(name)
{
    internal override GoalKind? Needs => needs;

    internal override Aim Aim => kin?.Aim ?? Aim.Position;

    internal override bool WeighsOrderCost => kin is null;

    public override Policy WithParameter(double parameter) =>
        kin?.WithParameter(parameter) ?? base.WithParameter(parameter);

    internal override Policy Best(LostSalesSystem system, CancellationToken cancellation) => formula(system);
}
