using System.Runtime.CompilerServices;

namespace SkuGrid.Inventory.Reviews;

/// <summary>
/// The stock and the orders on their way in a <see cref="ReviewSimulation"/>. Moving on to the next review takes the
/// same time at any lead time.
/// </summary>
internal sealed class SimulatedShelf
{
    private const int ReviewsBetweenMoves = 256;
    private const ulong HashBase = 0x9E3779B97F4A7C15;

    private readonly int stretches;

    // The supply is a window that slides along this buffer, and is moved back when it reaches the end.
    private readonly double[] buffer;
    private int start;

    // The sum of each order on its way times the base to the power of its age, and that power for the oldest.
    private ulong ordersHash;
    private readonly ulong weightOfOldest = 1;

    public SimulatedShelf(int stretches)
    {
        this.stretches = stretches;
        buffer = new double[stretches + ReviewsBetweenMoves];
        for (int age = 1; age < stretches - 1; age++)
            weightOfOldest = unchecked(weightOfOldest * HashBase);
    }

    /// <summary>The stock, and what is due at the start of each later stretch of the horizon.</summary>
    public ReadOnlySpan<double> Supply => buffer.AsSpan(start, stretches);

    /// <summary>The stock and all that is on its way.</summary>
    public double Position { get; private set; }

    public bool AwaitsDelivery => Position > buffer[start];

    /// <summary>Before an order is placed, this tells apart all states whose quantities are whole.</summary>
    public ulong StateHash => unchecked(ordersHash + Bits(buffer[start]));

    /// <summary>Starts again with this stock, and nothing on its way.</summary>
    public void Reset(double onHand)
    {
        Array.Clear(buffer, 0, stretches);
        start = 0;
        buffer[0] = onHand;
        Position = onHand;
        ordersHash = 0;
    }

    public void Place(double order)
    {
        buffer[start + stretches - 1] += order;
        Position += order;
        if (stretches > 1)
            ordersHash = unchecked(ordersHash + Bits(order));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SellUntilNextReview(double beforeDelivery, double afterDelivery)
    {
        Sell(beforeDelivery);
        if (stretches > 1)
            Receive();
        if (afterDelivery > 0)
            Sell(afterDelivery);
    }

    private static ulong Bits(double units) => unchecked((ulong)double.ConvertToIntegerNative<long>(units));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Receive()
    {
        if (start == ReviewsBetweenMoves)
        {
            Supply.CopyTo(buffer);
            start = 0;
        }

        double delivery = buffer[start + 1];
        ordersHash = unchecked((ordersHash - Bits(delivery) * weightOfOldest) * HashBase);
        buffer[start + 1] += buffer[start];
        buffer[start + stretches] = 0;
        start++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Sell(double wanted)
    {
        double sold = double.MinNative(wanted, buffer[start]);
        buffer[start] -= sold;
        Position -= sold;
    }
}
