using SkuGrid.Inventory.Policies;
using SkuGrid.Inventory.Projections;
using SkuGrid.Inventory.Simulations;

namespace SkuGrid.Inventory.Families;

/// <summary>A family that orders by the projected stock, seen exactly or through a given recursion.</summary>
internal abstract class ProjectionFamily(string name, Recursion? recursion) : TunedFamily(name)
{
    internal override bool WeighsOrderCost => true;

    public override bool TunesByReviews => recursion is null;

    public sealed override Policy WithParameter(double parameter)
    {
        Policy plain = Plain(parameter);
        return recursion is { } forced ? new ApproximatePolicy(plain, forced) : plain;
    }

    public sealed override Policy Member(Factors factors, Scale scale)
    {
        Policy trigger = WithParameter(Parameter(factors.Safety, scale.Outlook));
        double batch = scale.Units(factors.Second * scale.Eoq);
        return batch > 0 ? new BatchedPolicy(trigger, batch) : trigger;
    }

    internal override Policy Best(LostSalesSystem system, CancellationToken cancellation)
    {
        if (NeverOrders(system))
            return new ConstantOrderPolicy(0);

        bool runsInLanes = this == Fp3 || this == Pil;
        if (runsInLanes && LaneTuner.Suits(system))
            return LaneTuner.Tune(system, this, cancellation);
        return base.Best(system, cancellation);
    }

    /// <summary>The member with this parameter, without a batch or a forced recursion.</summary>
    protected abstract Policy Plain(double parameter);

    /// <summary>The parameter that a safety factor stands for.</summary>
    protected abstract double Parameter(double safety, Outlook outlook);
}
