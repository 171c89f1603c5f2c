using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Supply;

/// <summary>An order on its way.</summary>
/// <param name="Due">The period in which it arrives.</param>
/// <param name="Quantity">Units.</param>
internal readonly record struct OpenOrder(Period Due, double Quantity)
{
    private const int Decimals = 6;

    /// <summary>The period of its purchase order, where that is known.</summary>
    public Period? Placed { get; init; }

    /// <summary>The period in which it was first due, where a closure has moved it.</summary>
    public Period? Promised { get; init; }

    /// <summary>
    /// Set where it has been cancelled: by how much more than was still open. An undo must not bring that part back.
    /// </summary>
    public double? Overcancelled { get; init; }

    /// <summary>Whether it is known only as a stock list's incoming, so that the next list replaces it.</summary>
    public bool IsUndated { get; init; }

    /// <summary>What names the order, wherever it has been moved.</summary>
    public Period FirstDue() => Promised ?? Due;

    /// <summary>The units still open; below 0 where more than those were cancelled.</summary>
    public double Balance() => Quantity - (Overcancelled ?? 0);

    public OpenOrder Plus(double change)
    {
        double balance = Math.Round(Balance() + change, Decimals);

        // Subtracting from 0, unlike negating, never gives −0.
        double? overcancelled = balance > 0 ? null : 0 - balance;
        return this with { Quantity = Math.Max(0, balance), Overcancelled = overcancelled };
    }
}
