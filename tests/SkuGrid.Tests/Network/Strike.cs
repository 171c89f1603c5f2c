namespace SkuGrid.Tests.Network;

internal enum Fault
{
    KillNode,
    StopNode,
    FreezeNode,
    KillAllNodes,
    CutNodeFromNodes,
    CutNodeFromDatabase,
    CutNodeFromAll,
    CutTwoNodesApart,
    BreakConnectionsOfNode,
    CutDatabaseOff,
    SilenceConnections,
    CrashDatabase,
    FailOverInMidTick,
    FailOverAfterTick,
    FillDisk,
}

/// <summary>One fault with its dice.</summary>
/// <param name="Fault">What goes wrong.</param>
/// <param name="Victim">The node that it strikes, if it strikes one.</param>
/// <param name="Delay">How long after the tick's start it strikes.</param>
/// <param name="Duration">How long it lasts, if it passes.</param>
/// <param name="Passes">If not, it lasts until the tick has ended, where a tick can end under it.</param>
/// <param name="IsSilent">Whether a primary that fails stops answering, rather than refusing.</param>
internal sealed record Strike(Fault Fault, int Victim, TimeSpan Delay, TimeSpan Duration, bool Passes, bool IsSilent)
{
    public static Strike Draw(Fault fault, Random random) =>
        new(
            fault,
            Victim: random.Next(3),
            Delay: TimeSpan.FromMilliseconds(random.Next(400)),
            Duration: TimeSpan.FromSeconds(random.Next(1, 20)),
            Passes: random.Next(2) == 0,
            IsSilent: random.Next(2) == 0
        );
}
