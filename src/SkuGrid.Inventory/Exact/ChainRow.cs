namespace SkuGrid.Inventory.Exact;

/// <summary>What follows a state of a chain under its policy.</summary>
/// <param name="Order">The policy's order.</param>
/// <param name="Target">The row of the next state.</param>
/// <param name="LeastStock">The stock in that row that the step's first chance belongs to.</param>
/// <param name="Step">The cycle in between.</param>
internal sealed record Transition(int Order, ChainRow Target, int LeastStock, CycleStep Step);

/// <summary>The states of a chain that share their orders in transit, by stock on hand.</summary>
internal sealed class ChainRow(int[] pipeline)
{
    private double[] mass = [];
    private double[] nextMass = [];
    private Transition?[] transitions = [];

    public int[] Pipeline => pipeline;

    /// <summary>The probability of each state.</summary>
    public double[] Mass => mass;

    /// <summary>What has flowed into each state in this round.</summary>
    public double[] NextMass => nextMass;

    /// <summary>Null for a state that no mass has reached.</summary>
    public Transition?[] Transitions => transitions;

    /// <summary>Makes room for the stocks below this count.</summary>
    public void Reserve(int count)
    {
        if (count <= mass.Length)
            return;

        int size = count + count / 8;
        Array.Resize(ref mass, size);
        Array.Resize(ref nextMass, size);
        Array.Resize(ref transitions, size);
    }

    /// <summary>Ends a round, keeping the given share of the mass in place.</summary>
    /// <returns>How much mass moved.</returns>
    public double Advance(double inertia)
    {
        double change = 0;
        for (int stock = 0; stock < mass.Length; stock++)
        {
            change += Math.Abs(nextMass[stock] - mass[stock]);
            mass[stock] = inertia * mass[stock] + (1 - inertia) * nextMass[stock];
            nextMass[stock] = 0;
        }

        return change;
    }
}
