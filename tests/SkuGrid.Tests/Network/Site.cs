using System.Diagnostics;
using SkuGrid.Tests.Cluster;

namespace SkuGrid.Tests.Network;

/// <summary>
/// Three nodes and two database servers, each on a machine of its own behind one switch. While the test waits, whatever
/// has ended is started again, as an orchestrator would. Nothing else helps the cluster.
/// </summary>
internal sealed class Site : IDisposable
{
    private const int NodeCount = 3;
    private const int LogLinesShown = 25;

    private static readonly string AllAreMembers =
        $"SELECT COUNT(DISTINCT address) = {NodeCount} FROM membership WHERE status = {(int)SiloStatus.Active}";

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(100);

    private Machine hub;

    public List<NodeHost> Nodes { get; } = [];

    public DatabaseHost Primary { get; private set; }

    /// <summary>It is down unless a fault needs it.</summary>
    public DatabaseHost Standby { get; private set; }

    public Machine[] NodeMachines => [.. Nodes.Select(node => node.Machine)];

    public static async Task Cut(Machine one, params IEnumerable<Machine> others)
    {
        foreach (Machine other in others.Where(other => other != one))
        {
            await one.StopHearing(other);
            await other.StopHearing(one);
        }
    }

    public async Task Open()
    {
        Programs.Find("tini");
        hub = await Machine.Switch();
        Primary = new(await hub.Plug(1));
        Standby = new(await hub.Plug(2));
        await Primary.MountDisk();
        await Standby.MountDisk();
        await Primary.StartEmpty();

        string store =
            $"postgres://skugrid@{Primary.Machine.Address},{Standby.Machine.Address}/postgres?target_session_attrs=read-write";
        for (int number = 1; number <= NodeCount; number++)
            Nodes.Add(new(await hub.Plug(10 + number), store));
    }

    public async Task Heal()
    {
        foreach (Machine machine in NodeMachines.Concat([Primary.Machine, Standby.Machine]))
            await machine.Heal();
    }

    public void PromoteStandby()
    {
        Standby.Promote();
        (Primary, Standby) = (Standby, Primary);
    }

    public Task Until(Func<Task<bool>> condition, string what) =>
        ChildProcess.Until(
            async () =>
            {
                RestartWhatHasEnded();
                if (await condition())
                    return true;

                await Task.Delay(PollInterval, Workspace.Cancellation);
                return false;
            },
            () => what
        );

    public Task Wait(TimeSpan time)
    {
        var waited = Stopwatch.StartNew();
        return Until(() => Task.FromResult(waited.Elapsed >= time), "time to pass");
    }

    public Task UntilAllAreReady() =>
        Until(
            async () =>
            {
                // A node that has just woken may not know yet that it was voted out, and is about to end.
                if (!Primary.Holds(AllAreMembers))
                    return false;

                var answers = await Task.WhenAll(Nodes.Select(node => node.Ask("GET", "/health/ready")));
                return answers.All(answer => answer.Status == 200);
            },
            "all nodes to be ready"
        );

    /// <summary>Sends a request to one node after another until one accepts it, as a client behind a balancer would.</summary>
    public async Task<string> Send(string method, string path, string body = null, string type = "application/json")
    {
        int tries = 0;
        (int Status, string Body) answer = default;

        async Task<bool> IsAccepted()
        {
            answer = await Nodes[tries++ % Nodes.Count].Ask(method, path, body, type);
            Assert.True(answer.Status is 0 or 200 or 202 or 503 or 507, $"{path}: {answer}");
            return answer.Status is 200 or 202;
        }

        await Until(IsAccepted, $"a node to accept {path}");
        return answer.Body;
    }

    /// <summary>Asks the database itself, which does nothing to help the tick along.</summary>
    public bool HasFinished(Day day) =>
        Primary.Holds($"SELECT finished_at IS NOT NULL FROM runs WHERE date = '{day.Date}'");

    public Task UntilFinished(Day day) => Until(() => Task.FromResult(HasFinished(day)), $"the tick of {day.Date}");

    public string LastOfLogs() =>
        string.Concat(
            Nodes.Select(node =>
                $"\n--- {node.Machine.Address}\n" + string.Join('\n', node.Log.Split('\n').TakeLast(LogLinesShown))
            )
        );

    public void Dispose()
    {
        foreach (NodeHost node in Nodes)
            node.Dispose();

        Primary?.Dispose();
        Standby?.Dispose();
        hub?.Dispose();
    }

    private void RestartWhatHasEnded()
    {
        Primary.RestartIfEnded();
        foreach (NodeHost node in Nodes)
            node.StartIfEnded();
    }
}
