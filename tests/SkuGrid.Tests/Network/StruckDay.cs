using System.Diagnostics;
using System.Text.Json;
using Npgsql;
using SkuGrid.Tests.Cluster;

namespace SkuGrid.Tests.Network;

/// <summary>One day of a site, on which one fault strikes.</summary>
internal sealed class StruckDay(Site site, Day day, Strike strike)
{
    private static readonly TimeSpan ShortCut = TimeSpan.FromSeconds(1);

    // From the fault, or from its end if the tick had to wait for that.
    private readonly Stopwatch recovery = new();

    private NodeHost Victim => site.Nodes[strike.Victim];

    /// <returns>How long the tick took to end once it could.</returns>
    public async Task<TimeSpan> AssertUnharmed()
    {
        await site.UntilAllAreReady();
        if (strike.Fault is Fault.FailOverInMidTick or Fault.FailOverAfterTick)
            await site.Standby.Follow(site.Primary);

        await (strike.Fault == Fault.FailOverAfterTick ? LoseTheWholeDay() : StrikeInMidTick());
        await site.UntilFinished(day);
        recovery.Stop();

        await site.Heal();
        site.Standby.Kill();
        Assert.Equal(day.Orders, await site.Send("GET", day.OrdersPath));

        JsonElement run = JsonElement.Parse(await site.Send("GET", "runs/" + day.Date));
        Assert.Equal(1, run.Integer("attempt"));
        Assert.Equal(0, run.Integer("failed"));
        return recovery.Elapsed;
    }

    private Task<string> SendSales() => site.Send("POST", "sales", day.Sales, "text/csv");

    private Task<string> StartTick() => site.Send("POST", "runs", day.RunRequest);

    /// <summary>The standby misses all of the day, so its sales and its tick are sent again, to grains that have seen them.</summary>
    private async Task LoseTheWholeDay()
    {
        await MakeStandbyLag();
        await SendSales();
        await StartTick();
        await site.UntilFinished(day);

        await FailOver();
        Assert.False(site.HasFinished(day));
        await SendSales();
        await StartTick();
    }

    private async Task StrikeInMidTick()
    {
        await SendSales();
        await using NpgsqlConnection brake = await Brake.OnTheLastSku(site.Primary.Url);
        await StartTick();
        if (strike.Fault == Fault.FailOverInMidTick)
            await MakeStandbyLag();

        await Task.Delay(strike.Delay, Workspace.Cancellation);
        Assert.False(site.HasFinished(day));
        recovery.Start();
        await Inflict();
        await brake.CloseAsync();
        await SeeTheFaultOut();
    }

    private async Task Inflict()
    {
        switch (strike.Fault)
        {
            case Fault.KillNode:
                Victim.Kill();
                break;
            case Fault.StopNode:
                Assert.Equal(0, (await Victim.Stop()).ExitCode);
                break;
            case Fault.FreezeNode:
                Victim.Freeze();
                break;
            case Fault.KillAllNodes:
                site.Nodes.ForEach(node => node.Kill());
                break;
            case Fault.CutNodeFromNodes or Fault.BreakConnectionsOfNode:
                await Site.Cut(Victim.Machine, site.NodeMachines);
                break;
            case Fault.CutNodeFromDatabase:
                await Site.Cut(Victim.Machine, site.Primary.Machine);
                break;
            case Fault.CutNodeFromAll:
                await Site.Cut(Victim.Machine, [site.Primary.Machine, .. site.NodeMachines]);
                break;
            case Fault.CutTwoNodesApart:
                await Site.Cut(Victim.Machine, site.Nodes.First(node => node != Victim).Machine);
                break;
            case Fault.CutDatabaseOff:
                await Site.Cut(site.Primary.Machine, site.NodeMachines);
                break;
            case Fault.SilenceConnections:
                await SilenceOpenConnections();
                break;
            case Fault.CrashDatabase:
                site.Primary.Kill();
                await site.Primary.Start();
                break;
            case Fault.FailOverInMidTick:
                await FailOver();
                break;
            case Fault.FillDisk:
                await site.Primary.FillDisk();
                break;
        }
    }

    private async Task SeeTheFaultOut()
    {
        switch (strike.Fault)
        {
            case Fault.FreezeNode:
                await (strike.Passes ? site.Wait(strike.Duration) : site.UntilFinished(day));
                Victim.Thaw();
                break;
            case Fault.CutNodeFromNodes or Fault.CutNodeFromDatabase or Fault.CutNodeFromAll when strike.Passes:
            case Fault.CutTwoNodesApart or Fault.CutDatabaseOff:
                await site.Wait(strike.Duration);
                await site.Heal();
                recovery.Restart();
                break;
            case Fault.BreakConnectionsOfNode:
                await ResetConnectionsOfVictim();
                break;
            case Fault.FillDisk:
                await site.Until(HasEndedOrSaysWhyNot, "a node to tell of the full disk");
                await site.Wait(strike.Duration);
                await site.Primary.FreeDisk();
                recovery.Restart();
                break;
        }
    }

    private async Task<bool> HasEndedOrSaysWhyNot()
    {
        (int status, string run) = await Victim.Ask("GET", "runs/" + day.Date);
        bool tellsOfStore = status is 503 or 507 || run.Contains("\"stalled\"");
        return site.HasFinished(day) || (tellsOfStore && run.Contains("The store"));
    }

    /// <summary>New connections work, as when a firewall has forgotten the old ones.</summary>
    private async Task SilenceOpenConnections()
    {
        foreach (Machine node in site.NodeMachines)
        {
            string sql =
                $"SELECT string_agg(client_port::text, ', ') FROM pg_stat_activity WHERE client_addr = '{node.Address}'";
            object ports = site.Primary.Execute(sql);
            await site.Primary.Machine.StopHearing(node, onlyIf: $"tcp sport {{ {ports} }}");
            await node.StopHearing(site.Primary.Machine, onlyIf: $"tcp dport {{ {ports} }}");
        }
    }

    /// <summary>What the nodes sent during the cut is lost, though the cut is too short for any to be voted out.</summary>
    private async Task ResetConnectionsOfVictim()
    {
        await site.Wait(ShortCut);
        foreach (Machine node in site.NodeMachines)
            await node.ResetWhatItDropped();

        await site.Wait(ShortCut);
        await site.Heal();
        recovery.Restart();
    }

    private async Task MakeStandbyLag()
    {
        await site.Standby.CatchUpWith(site.Primary);
        await Site.Cut(site.Standby.Machine, site.Primary.Machine);
    }

    private async Task FailOver()
    {
        if (strike.IsSilent)
            await Site.Cut(site.Primary.Machine, site.NodeMachines);

        site.Primary.Kill();
        site.PromoteStandby();
        recovery.Restart();
    }
}
