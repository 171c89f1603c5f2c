using System.Net.Http.Json;
using System.Text;
using System.Text.Json;

namespace SkuGrid.Tests;

/// <summary>A real <c>skugrid serve</c> process on a loopback port.</summary>
public sealed class Node : IDisposable
{
    private const string Json = "application/json";

    public Node(string store, string[] args = null, Dictionary<string, string> environment = null)
    {
        Url = $"http://127.0.0.1:{Postgres.FreePort()}";
        Process = new(["serve", "--store", store, "--urls", Url, .. args ?? []], environment);
        Http = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(Url + "/api/v1/") };
    }

    public string Url { get; }

    public ChildProcess Process { get; }

    public HttpClient Http { get; }

    public async Task<Node> Ready()
    {
        await ChildProcess.Until(IsReady, () => Process.Log);
        return this;
    }

    public async Task<(int Status, string Body)> Send(
        string method,
        string path,
        string body = null,
        string type = Json,
        params (string Name, string Value)[] headers
    )
    {
        using var request = new HttpRequestMessage(new(method), path);
        if (body is not null)
            request.Content = new StringContent(body, Encoding.UTF8, type);
        foreach ((string name, string value) in headers)
            request.Headers.TryAddWithoutValidation(name, value);

        using HttpResponseMessage response = await Http.SendAsync(request, Workspace.Cancellation);
        string answer = await response.Content.ReadAsStringAsync(Workspace.Cancellation);
        return ((int)response.StatusCode, answer);
    }

    /// <summary>Sends a request of which only the status of the answer matters.</summary>
    public async Task<int> StatusOf(
        string method,
        string path,
        string body = null,
        string type = Json,
        params (string Name, string Value)[] headers
    )
    {
        (int status, _) = await Send(method, path, body, type, headers);
        return status;
    }

    /// <summary>Sends a request of which only the text of the answer matters.</summary>
    public async Task<string> BodyOf(
        string method,
        string path,
        string body = null,
        params (string Name, string Value)[] headers
    )
    {
        (_, string answer) = await Send(method, path, body, Json, headers);
        return answer;
    }

    /// <summary>Sends a write that must be accepted.</summary>
    public async Task<JsonElement> Post(string path, string body, string type = Json, string method = "POST")
    {
        (int status, string answer) = await Send(method, path, body, type);
        Assert.True(status is 200 or 202, $"{status} {answer} {Process.Log}");
        return JsonElement.Parse(answer);
    }

    public Task<JsonElement> Get(string path) => Http.GetFromJsonAsync<JsonElement>(path, Workspace.Cancellation);

    public async Task<int> RunCount() => (await Get("runs")).GetArrayLength();

    /// <summary>Waits for a run to end, by asking only the tables, which does nothing to help it along.</summary>
    public Task Finished(string date) => ChildProcess.Until(() => HasFinished(date), () => Process.Log);

    public async Task Tick(string date)
    {
        await Post("runs", $$"""{"date":"{{date}}"}""");
        await Finished(date);
    }

    public void Dispose()
    {
        Http.Dispose();
        Process.Dispose();
    }

    private async Task<bool> IsReady()
    {
        Assert.False(Process.HasExited, Process.Log);
        try
        {
            using HttpResponseMessage response = await Http.GetAsync("/health/ready", Workspace.Cancellation);
            return response.IsSuccessStatusCode;
        }
        catch (HttpRequestException)
        {
            return false;
        }
    }

    private async Task<bool> HasFinished(string date)
    {
        string run = await BodyOf("GET", "runs/" + date);
        return run.Contains("finishedAt");
    }
}
