using System.Net.Http.Json;
using System.Text;
using System.Text.Json;

namespace SkuGrid.Tests;

/// <summary>A real <c>skugrid serve</c> process on a loopback port.</summary>
public sealed class Node : IDisposable
{
    private const string Json = "application/json";

    public Node(
        string store,
        string[] args = null,
        Dictionary<string, string> environment = null,
        string program = "skugrid"
    )
    {
        Url = $"http://127.0.0.1:{Postgres.FreePort()}";
        Process = new(["serve", "--store", store, "--urls", Url, .. args ?? []], environment, program);
        Http = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(Url + "/api/v1/") };
    }

    /// <summary>One that has been started in some other way, and is reached through the handler.</summary>
    public Node(ChildProcess process, string url, HttpMessageHandler handler)
    {
        Url = url;
        Process = process;
        Http = new(handler) { BaseAddress = new(Url + "/api/v1/") };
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

    public Task UntilStatus(string path, int status) =>
        ChildProcess.Until(
            async () => await StatusOf("GET", path) == status,
            () => $"{status} at {path}: {Process.Log}"
        );

    /// <summary>Sends a write again and again until it is accepted.</summary>
    public Task Insist(string path, string body, string type = Json) =>
        ChildProcess.Until(async () => await StatusOf("POST", path, body, type) is 200 or 202, () => Process.Log);

    /// <summary>Sends the key with every request from now on.</summary>
    public Node With(string key)
    {
        Http.DefaultRequestHeaders.Authorization = new("Bearer", key);
        return this;
    }

    public async Task<string> NewKey(string name, string role)
    {
        JsonElement made = await Post("keys", $$"""{"name":"{{name}}","role":"{{role}}"}""");
        return made.Text("key");
    }

    public async Task<int> RunCount() => (await Get("runs")).GetArrayLength();

    /// <summary>Waits for a run to end.</summary>
    public Task Finished(string date) => ChildProcess.Until(() => HasFinished(date), () => Process.Log);

    /// <summary>Waits until the latest run says why it gets nowhere.</summary>
    public async Task<string> WhyStalled()
    {
        JsonElement why = default;
        await ChildProcess.Until(
            async () => (await Get("runs"))[0].TryGetProperty("stalled", out why),
            () => Process.Log
        );
        return why.GetString();
    }

    public async Task Tick(string date)
    {
        await Post("runs", $$"""{"date":"{{date}}"}""");
        await Finished(date);
    }

    /// <summary>Waits for a study to end, and gives its status.</summary>
    public async Task<JsonElement> StudyEnded(string kind)
    {
        JsonElement status = default;
        await ChildProcess.Until(HasEnded, () => Process.Log);
        return status;

        async Task<bool> HasEnded()
        {
            status = await Get("studies/" + kind);
            return !status.GetProperty("progress").Flag("isRunning");
        }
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
