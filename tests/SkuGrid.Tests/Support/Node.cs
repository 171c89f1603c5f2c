using System.Net.Http.Json;
using System.Text;
using System.Text.Json;

namespace SkuGrid.Tests;

/// <summary>A real <c>skugrid serve</c> process on a loopback port.</summary>
public sealed class Node : IDisposable
{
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
        await ChildProcess.Until(
            async () =>
            {
                Assert.False(Process.HasExited, Process.Log);
                try
                {
                    return (await Http.GetAsync("/health/ready", Workspace.Cancellation)).IsSuccessStatusCode;
                }
                catch (HttpRequestException)
                {
                    return false;
                }
            },
            () => Process.Log);
        return this;
    }

    public async Task<(int Status, string Body)> Send(string method, string path, string body = null, string type = "application/json", params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(new(method), path) { Content = body is null ? null : new StringContent(body, Encoding.UTF8, type) };
        foreach ((string name, string value) in headers)
            request.Headers.TryAddWithoutValidation(name, value);
        using HttpResponseMessage response = await Http.SendAsync(request, Workspace.Cancellation);
        return ((int)response.StatusCode, await response.Content.ReadAsStringAsync(Workspace.Cancellation));
    }

    public async Task<JsonElement> Post(string path, string body, string type = "application/json", string method = "POST")
    {
        (int status, string answer) = await Send(method, path, body, type);
        Assert.True(status is 200 or 202, $"{status} {answer} {Process.Log}");
        return JsonElement.Parse(answer);
    }

    public Task<JsonElement> Get(string path) => Http.GetFromJsonAsync<JsonElement>(path, Workspace.Cancellation);

    /// <summary>Waits for a run to end, by asking only the tables, which does nothing to help it along.</summary>
    public Task Finished(string date) => ChildProcess.Until(async () => (await Send("GET", "runs/" + date)).Body.Contains("finishedAt"), () => Process.Log);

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
}
