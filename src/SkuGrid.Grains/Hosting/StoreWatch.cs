using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using SkuGrid.Contracts;
using SkuGrid.Storage;

namespace SkuGrid.Grains;

/// <summary>
/// A node's heartbeat to the store. It finds silent connections, puts back members that the store has lost, and ends
/// the node if that is cut off alone or a newer version is taking over.
/// </summary>
internal sealed partial class StoreWatch(
    Database database,
    IGrainFactory grains,
    IClusterMembershipService cluster,
    IHostApplicationLifetime lifetime,
    TimeProvider time,
    ILogger<StoreWatch> logger
) : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    // A node is cut off alone once it has been without the store for this long, and another has had it all that time.
    private static readonly TimeSpan CutOffAfter = TimeSpan.FromSeconds(12);

    // The console's logger writes on a thread of its own.
    private static readonly TimeSpan TimeToWriteLog = TimeSpan.FromMilliseconds(200);

    private MembershipCopy? members;
    private string? trouble;
    private long unchangedSince = time.GetTimestamp();
    private long lastAnswer = time.GetTimestamp();

    /// <summary>How often the store has come back, perhaps without its last commits.</summary>
    public int Returns { get; private set; }

    /// <summary>Whether the store has been answering for long enough to show that it is not at fault.</summary>
    public bool IsSteady =>
        trouble is null
        && time.GetElapsedTime(unchangedSince) >= CutOffAfter
        && time.GetElapsedTime(lastAnswer) < 3 * Interval;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Interval, time);
        do
        {
            try
            {
                await BeatAsync(stoppingToken);
                Note(fault: null);
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                Note(PartFault.Of(error).Cause);
                await EndIfCutOffAloneAsync();
            }
        } while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    private async Task BeatAsync(CancellationToken cancellation)
    {
        ClaimState claim = await database.KeepClaimAsync(cancellation);
        if (claim == ClaimState.Superseded && !lifetime.ApplicationStopping.IsCancellationRequested)
        {
            LogSuperseded();
            lifetime.StopApplication();
        }

        if (claim == ClaimState.Renewed)
            Returns++;

        if (database is PostgresDatabase)
            await KeepMembersAsync(cancellation);

        lastAnswer = time.GetTimestamp();
    }

    private async Task KeepMembersAsync(CancellationToken cancellation)
    {
        int known = (int)Math.Max(members?.Version ?? 0, cluster.CurrentSnapshot.Version.Value);
        MembershipCopy stored = await database.ReadAsync(session => session.MembershipAsync(), cancellation);

        // A backup made as the manual says keeps the version, and has no members.
        bool hasLostMembers = stored.Version == members?.Version && stored.Living < members.Living;
        if (stored.Version >= known && !hasLostMembers)
        {
            members = stored;
            return;
        }

        await database.WriteBrieflyAsync(session =>
            session.RestoreMembershipAsync(members ?? stored, Cluster.Id, known)
        );
        Returns++;
        LogWentBack();
    }

    private void Note(string? fault)
    {
        if (fault == trouble)
            return;

        if (fault is null)
            LogAnswersAgain();
        else
            LogTrouble(fault);

        if (fault is null || trouble is null)
            unchangedSince = time.GetTimestamp();

        trouble = fault;
    }

    // The other nodes still hear this one, so they would never vote it out, and its grains could neither work nor move.
    private async Task EndIfCutOffAloneAsync()
    {
        if (time.GetElapsedTime(lastAnswer) < CutOffAfter)
            return;

        IEnumerable<ClusterMember> active = cluster.CurrentSnapshot.Members.Values.Where(member =>
            member.Status == SiloStatus.Active
        );
        bool[] haveStore = await Task.WhenAll(
            active.Select(member => NodeGrain.HasStoreAsync(member.SiloAddress, grains))
        );
        if (!haveStore.Contains(true))
            return;

        // Stopping gracefully would need the store.
        LogCutOff();
        await Task.Delay(TimeToWriteLog, time);
        Environment.Exit(1);
    }

    [LoggerMessage(LogLevel.Warning, "This node cannot use the store, and keeps trying: {Cause}")]
    private partial void LogTrouble(string cause);

    [LoggerMessage(LogLevel.Information, "The store answers again.")]
    private partial void LogAnswersAgain();

    [LoggerMessage(
        LogLevel.Warning,
        "The store has gone back in time, and its list of nodes has been put right. Send again whatever it has lost."
    )]
    private partial void LogWentBack();

    [LoggerMessage(LogLevel.Warning, "A newer version of SkuGrid is taking over the store, so this node stops.")]
    private partial void LogSuperseded();

    [LoggerMessage(
        LogLevel.Critical,
        "Other nodes reach the store and this one does not, so it ends and leaves its work to them."
    )]
    private partial void LogCutOff();
}
