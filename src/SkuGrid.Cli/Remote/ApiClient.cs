using System.Diagnostics;
using System.Net;
using System.Net.Http.Json;
using Microsoft.AspNetCore.Http;
using SkuGrid.Contracts;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Time;
using SkuGrid.Web;

namespace SkuGrid.Cli;

/// <summary>
/// Calls a node. Every write is safe to repeat, so it rides out a restart or a failover by trying again.
/// </summary>
internal sealed class ApiClient : IDisposable
{
    private static readonly TimeSpan RequestTimeout = TimeSpan.FromMinutes(30);
    private static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(300);
    private static readonly TimeSpan PollPause = TimeSpan.FromMilliseconds(100);

    /// <summary>How long a request that keeps failing is sent again.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    /// <summary>A server that was never there is more likely a wrong address than a restart.</summary>
    private static readonly TimeSpan PatienceBeforeFirstAnswer = TimeSpan.FromSeconds(3);

    /// <summary>How long a tick that makes no progress is followed.</summary>
    private static readonly TimeSpan Standstill = TimeSpan.FromMinutes(20);

    private bool hasAnswered;

    private ApiClient(HttpClient http) => Http = http;

    /// <summary>How often a request had to be sent again because of a fault.</summary>
    public int Retries { get; private set; }

    /// <summary>For requests whose every failure should count.</summary>
    public HttpClient Http { get; }

    public static ApiClient For(string server)
    {
        Uri root = ApiRoot(server);
        string? key = Surroundings.Secret(Surroundings.ApiKeyVariable);
        var handler = new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = !root.IsLoopback };
        var http = new HttpClient(handler) { BaseAddress = root, Timeout = RequestTimeout };
        if (key is not null)
            http.DefaultRequestHeaders.Authorization = new("Bearer", key);
        return new(http);
    }

    public static HttpContent Json<T>(T body) => JsonContent.Create(body, options: Server.Json);

    public Task<T> GetAsync<T>(string path, CancellationToken cancellation) =>
        SendAsync<T>(HttpMethod.Get, path, () => null, cancellation);

    /// <summary>Sends a request until it is answered or refused. Each attempt makes its content anew.</summary>
    public async Task<T> SendAsync<T>(
        HttpMethod method,
        string path,
        Func<HttpContent?> content,
        CancellationToken cancellation
    )
    {
        var failingFor = Stopwatch.StartNew();
        while (true)
        {
            try
            {
                using HttpRequestMessage request = NewRequest(method, path, content());
                using HttpResponseMessage response = await Http.SendAsync(request, cancellation);
                hasAnswered = true;
                if (response.IsSuccessStatusCode)
                    return await ReadAnswerAsync<T>(response, cancellation);

                if (IsAnotherTickRunning(response))
                {
                    // That is no fault, and is waited out without sending the body again and again.
                    await WaitForLatestTickAsync(cancellation);
                    failingFor.Restart();
                }
                else if (IsTransient(response.StatusCode) && failingFor.Elapsed < Patience)
                {
                    Retries++;
                }
                else
                {
                    throw await RefusalAsync(response, cancellation);
                }
            }
            catch (HttpRequestException error)
            {
                TimeSpan patience = hasAnswered ? Patience : PatienceBeforeFirstAnswer;
                if (failingFor.Elapsed > patience)
                    throw Unreachable(error);
                Retries++;
            }

            await Task.Delay(RetryPause, cancellation);
        }
    }

    /// <summary>Starts a tick, and follows it to its end.</summary>
    public async Task<RunStatus> TickAsync(StartRun start, Action<RunStatus> progress, CancellationToken cancellation)
    {
        RunStatus started = await SendAsync<RunStatus>(HttpMethod.Post, "runs", () => Json(start), cancellation);
        return await FollowAsync(started, progress, cancellation);
    }

    /// <summary>The latest run, or none if the store has never ticked.</summary>
    public Task<RunStatus[]> LatestRunAsync(CancellationToken cancellation) =>
        GetAsync<RunStatus[]>("runs?pageSize=1", cancellation);

    public Task<Order[]> OrdersAsync(DateOnly date, CancellationToken cancellation) =>
        GetAsync<Order[]>($"orders?date={PeriodCalendar.Iso(date)}", cancellation);

    public void Dispose() => Http.Dispose();

    private static Uri ApiRoot(string server)
    {
        string url = server.TrimEnd('/') + "/api/v1/";
        if (Uri.TryCreate(url, UriKind.Absolute, out Uri? root) && IsHttpWithoutUser(root))
            return root;
        throw new InputException(
            "--server",
            $"give a URL such as {ServerOptions.DefaultUrl}, and the key in SKUGRID_API_KEY."
        );
    }

    private static bool IsHttpWithoutUser(Uri url) => url.Scheme is "http" or "https" && url.UserInfo.Length == 0;

    private static HttpRequestMessage NewRequest(HttpMethod method, string path, HttpContent? content)
    {
        var request = new HttpRequestMessage(method, path) { Content = content };

        // A refusal then comes before a large body is sent.
        request.Headers.ExpectContinue = content is MultipartContent;
        return request;
    }

    private static async Task<T> ReadAnswerAsync<T>(HttpResponseMessage response, CancellationToken cancellation)
    {
        T? answer = await response.Content.ReadFromJsonAsync<T>(Server.Json, cancellation);
        return answer ?? throw new IOException("The server's answer was empty.");
    }

    private static bool IsAnotherTickRunning(HttpResponseMessage response) =>
        response.StatusCode == HttpStatusCode.Conflict && response.Headers.RetryAfter is not null;

    private static bool IsTransient(HttpStatusCode status) =>
        status
            is HttpStatusCode.TooManyRequests
                or HttpStatusCode.BadGateway
                or HttpStatusCode.ServiceUnavailable
                or HttpStatusCode.GatewayTimeout;

    private static async Task<Exception> RefusalAsync(HttpResponseMessage response, CancellationToken cancellation)
    {
        HttpValidationProblemDetails? details = null;
        if (response.Content.Headers.ContentType?.MediaType == "application/problem+json")
            details = await response.Content.ReadFromJsonAsync<HttpValidationProblemDetails>(cancellation);
        if (details is { Errors.Count: > 0 })
            return new InputException([.. ProblemsIn(details)]);

        string cause = details?.Detail ?? $"it answered {(int)response.StatusCode} {response.ReasonPhrase}.";
        if (response.StatusCode is HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden)
        {
            return new InputException(
                Surroundings.ApiKeyVariable,
                $"the server refused the key, or its absence. {cause}"
            );
        }

        if (response.StatusCode < HttpStatusCode.InternalServerError)
            return new InputException("--server", cause);
        return new IOException($"the server failed: {cause}");
    }

    private static IEnumerable<Problem> ProblemsIn(HttpValidationProblemDetails details)
    {
        foreach ((string field, string[] causes) in details.Errors)
        {
            foreach (string cause in causes)
                yield return new(new Place(field), cause);
        }
    }

    private IOException Unreachable(HttpRequestException error)
    {
        string? server = Http.BaseAddress?.GetLeftPart(UriPartial.Authority);
        return new($"{server} cannot be reached: {error.Message}", error);
    }

    private async Task WaitForLatestTickAsync(CancellationToken cancellation)
    {
        RunStatus[] latest = await LatestRunAsync(cancellation);
        await FollowAsync(latest[0], progress: _ => { }, cancellation);
    }

    private async Task<RunStatus> FollowAsync(
        RunStatus status,
        Action<RunStatus> progress,
        CancellationToken cancellation
    )
    {
        var unchangedFor = Stopwatch.StartNew();
        progress(status);
        while (status.FinishedAt is null)
        {
            await Task.Delay(PollPause, cancellation);
            RunStatus next = await GetAsync<RunStatus>($"runs/{PeriodCalendar.Iso(status.Date)}", cancellation);
            if (next != status)
                unchangedFor.Restart();
            if (unchangedFor.Elapsed >= Standstill)
            {
                throw new IOException(
                    $"the tick has stood at {next.Done} of {next.Total} SKUs for {Standstill.TotalMinutes} minutes. "
                        + $"The cluster keeps trying. {next.Stalled ?? "Its logs say why."}"
                );
            }

            status = next;
            progress(status);
        }

        return status;
    }
}
