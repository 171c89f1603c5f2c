using System.ComponentModel;
using System.Net;
using System.Net.Sockets;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace SkuGrid.Tests.Network;

/// <summary>
/// A network namespace and a mount namespace, which have no name and end with the test. Their only link is to other
/// such machines.
/// </summary>
internal sealed class Machine : IDisposable
{
    private const int NetworkNamespace = 0x40000000;

    private readonly ChildProcess holder = ChildProcess.Of([
        Programs.Find("unshare"),
        "--net",
        "--mount",
        "sh",
        "-c",
        "echo made; exec cat",
    ]);

    private Machine(string address) => Address = address;

    /// <summary>Null for a switch.</summary>
    public string Address { get; }

    /// <summary>Skips the test where namespaces cannot be made, which nothing can install.</summary>
    public static async Task<Machine> Switch()
    {
        Assert.SkipUnless(
            OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess,
            "Network namespaces need root on Linux."
        );
        using (var trial = ChildProcess.Of([Programs.Find("unshare"), "--net", "--mount", "true"]))
        {
            Outcome outcome = await trial.Exited();
            Assert.SkipWhen(outcome.ExitCode != 0, "Network namespaces cannot be made here: " + outcome.Errors);
        }

        Machine hub = await Make(address: null);
        await hub.Ip("link add name hub up type bridge");
        return hub;
    }

    /// <summary>A new machine that is plugged into this switch.</summary>
    public async Task<Machine> Plug(int number)
    {
        Machine machine = await Make($"10.77.0.{number}");
        await Ip($"link add name port{number} up master hub type veth peer name eth0 netns {machine.holder.Id}");
        await machine.Ip($"address add {machine.Address}/24 dev eth0");
        await machine.Ip("link set eth0 up");
        await machine.Ip("link set lo up");
        await machine.Heal();
        return machine;
    }

    /// <summary>Runs a command that must succeed.</summary>
    public Task<string> Run(params string[] command) => ChildProcess.OutputOf(Inside(command));

    /// <summary>Makes the command the first process of a container, with which all of the container ends.</summary>
    public ChildProcess Contain(string[] command, Dictionary<string, string> environment = null) =>
        ChildProcess.Of(Inside(["unshare", "--pid", "--ipc", "--mount-proc", "--kill-child", .. command]), environment);

    /// <summary>Drops the packets that come from another machine without a word, as a broken network does.</summary>
    public Task StopHearing(Machine other, string onlyIf = "") =>
        Firewall($"add rule ip faults input ip saddr {other.Address} {onlyIf} jump unheard");

    /// <summary>From now on, answers the connections that it has stopped hearing with a reset.</summary>
    public Task ResetWhatItDropped() =>
        Firewall(
            "flush chain ip faults unheard; add rule ip faults unheard tcp flags & rst == 0 reject with tcp reset"
        );

    public Task Heal() =>
        Firewall(
            """
            flush ruleset
            add table ip faults
            add chain ip faults input { type filter hook input priority 0; }
            add chain ip faults unheard
            add rule ip faults unheard drop
            """
        );

    /// <summary>Reaches the machine's own loopback, whatever is wrong with its network.</summary>
    public HttpMessageHandler Handler() => new SocketsHttpHandler { UseProxy = false, ConnectCallback = ConnectAsync };

    public void Dispose() => holder.Dispose();

    private static async Task<Machine> Make(string address)
    {
        var machine = new Machine(address);

        // Until then the holder is still in the namespaces of the tests, where no command must run.
        await machine.holder.UntilLogged("made\n");
        return machine;
    }

    [DllImport("libc", EntryPoint = "setns", SetLastError = true)]
    private static extern int JoinNamespace(SafeFileHandle file, int kind);

    private string[] Inside(string[] command) =>
        [Programs.Find("nsenter"), "--target", $"{holder.Id}", "--net", "--mount", .. command];

    private Task<string> Ip(string line) => Run([Programs.Find("ip"), .. line.Split(' ')]);

    private Task<string> Firewall(string rules) => Run(Programs.Find("nft"), rules);

    private async ValueTask<Stream> ConnectAsync(SocketsHttpConnectionContext context, CancellationToken cancellation)
    {
        Socket socket = NewSocket();
        try
        {
            await socket.ConnectAsync(IPAddress.Loopback, context.DnsEndPoint.Port, cancellation);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    // A socket belongs to the namespace that its thread was in when it was made.
    private Socket NewSocket()
    {
        using SafeFileHandle outside = File.OpenHandle("/proc/thread-self/ns/net");
        using SafeFileHandle inside = File.OpenHandle($"/proc/{holder.Id}/ns/net");
        Join(inside);
        try
        {
            return new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        }
        finally
        {
            Join(outside);
        }
    }

    private static void Join(SafeFileHandle network)
    {
        if (JoinNamespace(network, NetworkNamespace) != 0)
            throw new Win32Exception();
    }
}
