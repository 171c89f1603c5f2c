using System.Globalization;
using System.Text.Json;

namespace SkuGrid.Tests.Network;

/// <summary>A node on a machine of its own, started by the command of the image, and again whenever it ends.</summary>
internal sealed class NodeHost(Machine machine, string store) : IDisposable
{
    private const string Key = "a-key-of-the-test-that-is-long-enough";

    private static readonly TimeSpan LongestAnswer = TimeSpan.FromSeconds(20);

    private string earlierLogs = "";

    public Machine Machine => machine;

    public Node Node { get; private set; }

    public string Log => earlierLogs + Node?.Process.Log;

    private int InitId => ChildOf(Node.Process.Id);

    public void StartIfEnded()
    {
        if (Node is { Process.HasExited: false })
            return;

        earlierLogs = Log;
        Node?.Dispose();

        // The two options are those that the Kubernetes manifest adds.
        string[] command =
        [
            .. OfImage("ENTRYPOINT"),
            .. OfImage("CMD"),
            "--advertise",
            machine.Address,
            "--silo-port",
            "11111",
        ];
        var environment = new Dictionary<string, string>
        {
            ["SKUGRID_STORE"] = store,
            ["SKUGRID_API_KEY"] = Key,
            ["DOTNET_EnableDiagnostics"] = "0",
        };
        Node = new(machine.Contain(command, environment), "http://127.0.0.1:8080", machine.Handler());
        Node.With(Key).Http.Timeout = LongestAnswer;
    }

    /// <returns>Status 0 if no answer came.</returns>
    public async Task<(int Status, string Body)> Ask(
        string method,
        string path,
        string body = null,
        string type = "application/json"
    )
    {
        try
        {
            return await Node.Send(method, path, body, type);
        }
        catch (Exception error) when (error is HttpRequestException or TaskCanceledException)
        {
            return (0, error.Message);
        }
    }

    public void Kill() => ChildProcess.Signal(InitId, "KILL");

    /// <summary>Stops it as a container is stopped, through its init.</summary>
    public Task<Outcome> Stop()
    {
        ChildProcess.Signal(InitId, "TERM");
        return Node.Process.Exited();
    }

    public void Freeze() => ChildProcess.Signal(ChildOf(InitId), "STOP");

    public void Thaw() => ChildProcess.Signal(ChildOf(InitId), "CONT");

    public void Dispose()
    {
        Node?.Dispose();
        machine.Dispose();
    }

    private static int ChildOf(int id) =>
        int.Parse(File.ReadAllText($"/proc/{id}/task/{id}/children"), CultureInfo.InvariantCulture);

    /// <summary>An instruction of the Dockerfile, with this build in the place of the image's.</summary>
    private static IEnumerable<string> OfImage(string instruction)
    {
        IEnumerable<string> lines = File.ReadLines(Workspace.InRepository("deploy/Dockerfile"));
        string line = lines.Single(each => each.StartsWith(instruction + " ", StringComparison.Ordinal));
        string[] words = JsonSerializer.Deserialize<string[]>(line[instruction.Length..]);
        return words.Select(word => word.Replace("/app/", AppContext.BaseDirectory));
    }
}
