using System.Diagnostics;
using System.Net;
using System.Net.Http.Json;
using Microsoft.AspNetCore.Http;
using SkuGrid.Contracts;
using SkuGrid.Planning;
using SkuGrid.Web;

namespace SkuGrid.Cli;

/// <summary>Calls a node. Every write is safe to repeat, so it rides out a restart or a failover by trying again.</summary>
internal sealed class ApiClient : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2), Standstill = TimeSpan.FromMinutes(20);

    private readonly HttpClient http;
    private bool reached;

    public ApiClient(string server)
    {
        if (!Uri.TryCreate(server.TrimEnd('/') + "/api/v1/", UriKind.Absolute, out Uri? root) || root.Scheme is not ("http" or "https") || root.UserInfo.Length > 0)
            throw new InputException("--server", $"give a URL such as {ServerOptions.DefaultUrl}, and the key in SKUGRID_API_KEY.");
        http = new(new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = !root.IsLoopback }) { BaseAddress = root, Timeout = TimeSpan.FromMinutes(30) };
        if (CommonOptions.Secret("SKUGRID_API_KEY") is { } key)
            http.DefaultRequestHeaders.Authorization = new("Bearer", key);
    }

    /// <summary>How often a request had to be sent again because of a fault.</summary>
    public int Retries { get; private set; }

    /// <summary>For requests whose every failure should count.</summary>
    public HttpClient Http => http;

    public static HttpContent Json<T>(T body) => JsonContent.Create(body, options: Server.Json);

    public Task<T> GetAsync<T>(string path, CancellationToken cancellation) => SendAsync<T>(HttpMethod.Get, path, () => null, cancellation);

    public async Task<T> SendAsync<T>(HttpMethod method, string path, Func<HttpContent?> content, CancellationToken cancellation)
    {
        for (var failing = Stopwatch.StartNew(); ; await Task.Delay(300, cancellation))
        {
            try
            {
                using var request = new HttpRequestMessage(method, path) { Content = content() };

                // A refusal then comes before a large body is sent.
                request.Headers.ExpectContinue = request.Content is MultipartContent;
                using HttpResponseMessage response = await http.SendAsync(request, cancellation);
                reached = true;
                if (response.IsSuccessStatusCode)
                    return await response.Content.ReadFromJsonAsync<T>(Server.Json, cancellation) ?? throw new IOException("The server's answer was empty.");

                // Another tick is running. That is no fault, and is waited out without sending the body again and again.
                if (response is { StatusCode: HttpStatusCode.Conflict, Headers.RetryAfter: not null })
                {
                    await FollowAsync((await GetAsync<RunStatus[]>("runs?pageSize=1", cancellation))[0], _ => { }, cancellation);
                    failing.Restart();
                }
                else if (response.StatusCode is HttpStatusCode.TooManyRequests or HttpStatusCode.BadGateway or HttpStatusCode.ServiceUnavailable or HttpStatusCode.GatewayTimeout && failing.Elapsed < Patience)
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
                // A server that was never there is more likely a wrong address than a restart.
                if (failing.Elapsed > (reached ? Patience : TimeSpan.FromSeconds(3)))
                    throw new IOException($"{http.BaseAddress?.GetLeftPart(UriPartial.Authority)} cannot be reached: {error.Message}", error);
                Retries++;
            }
        }
    }

    /// <summary>Starts a tick, and follows it to its end.</summary>
    public async Task<RunStatus> TickAsync(DateOnly date, int attempt, Action<RunStatus> progress, CancellationToken cancellation) =>
        await FollowAsync(await SendAsync<RunStatus>(HttpMethod.Post, "runs", () => Json(new StartRun(date, attempt)), cancellation), progress, cancellation);

    public void Dispose() => http.Dispose();

    private async Task<RunStatus> FollowAsync(RunStatus status, Action<RunStatus> progress, CancellationToken cancellation)
    {
        var still = Stopwatch.StartNew();
        for (progress(status); status.FinishedAt is null; progress(status))
        {
            await Task.Delay(100, cancellation);
            RunStatus next = await GetAsync<RunStatus>($"runs/{PeriodCalendar.Iso(status.Date)}", cancellation);
            if (next != status)
                still.Restart();
            status = still.Elapsed < Standstill ? next : throw new IOException($"the tick has stood at {next.Done} of {next.Total} SKUs for {Standstill.TotalMinutes} minutes. The cluster keeps trying, and its logs say why.");
        }

        return status;
    }

    private static async Task<Exception> RefusalAsync(HttpResponseMessage response, CancellationToken cancellation)
    {
        HttpValidationProblemDetails? problem = response.Content.Headers.ContentType?.MediaType == "application/problem+json"
            ? await response.Content.ReadFromJsonAsync<HttpValidationProblemDetails>(cancellation)
            : null;
        string detail = problem?.Detail ?? $"it answered {(int)response.StatusCode} {response.ReasonPhrase}.";
        return problem is { Errors.Count: > 0 } ? new InputException([.. problem.Errors.SelectMany(field => field.Value.Select(cause => new Problem(new(field.Key), cause)))])
            : response.StatusCode is HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden ? new InputException("SKUGRID_API_KEY", $"the server refused the key, or its absence. {detail}")
            : (int)response.StatusCode < 500 ? new InputException("--server", detail)
            : new IOException($"the server failed: {detail}");
    }
}
