using System.Data.Common;
using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.Extensions.Logging;
using SkuGrid.Planning;
using SkuGrid.Storage;

namespace SkuGrid.Web;

/// <summary>A request that is refused with a status other than 400.</summary>
internal sealed class RefusalException(int status, string message) : Exception(message)
{
    public int Status => status;
}

/// <summary>Turns whatever a request throws into problem details.</summary>
internal sealed partial class Problems(RequestDelegate next, ILogger<Problems> logger)
{
    public async Task InvokeAsync(HttpContext context)
    {
        try
        {
            await next(context);
        }
        catch (Exception error) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            (int status, string detail) = Describe(error);
            if (status == StatusCodes.Status500InternalServerError)
                LogFault(error);

            // The header tells a client that the very same request is worth sending again.
            if (status is StatusCodes.Status503ServiceUnavailable or StatusCodes.Status429TooManyRequests || error is RunInProgressException)
                context.Response.Headers.RetryAfter = "1";
            await (Fields(error, context.Request.HasJsonContentType()) is { } fields
                ? Results.ValidationProblem(fields, detail, statusCode: status)
                : Results.Problem(detail, statusCode: status)).ExecuteAsync(context);
        }
    }

    public static (int Status, string Detail) Describe(Exception error) => error switch
    {
        InputException => (StatusCodes.Status400BadRequest, "The request was refused, and nothing was changed."),
        RefusalException refusal => (refusal.Status, refusal.Message),
        BadHttpRequestException bad => (bad.StatusCode, bad.Message),
        JsonException or InvalidDataException => (StatusCodes.Status400BadRequest, error.Message),
        RunInProgressException => (StatusCodes.Status409Conflict, error.Message),
        DbException or OrleansException or TimeoutException or StoreUnavailableException or OperationCanceledException or ObjectDisposedException =>
            (StatusCodes.Status503ServiceUnavailable, "The store or another node cannot be reached just now. The request is safe to send again."),
        _ => (StatusCodes.Status500InternalServerError, "An unexpected fault, which the node has logged."),
    };

    private static Dictionary<string, string[]>? Fields(Exception error, bool json) => error switch
    {
        InputException input => input.Problems.GroupBy(problem => Field(problem.Place, json)).ToDictionary(field => field.Key, field => field.Select(problem => AsParameters(problem.Cause)).ToArray()),
        BadHttpRequestException { InnerException: JsonException inner } => new() { [inner.Path?.TrimStart('$', '.') is { Length: > 0 } path ? path : "body"] = [inner.Message.Split(" Path:")[0]] },
        BadHttpRequestException when Parameter().Match(error.Message) is { Success: true } match => new() { [match.Groups[1].Value] = ["This parameter is missing, or is not of its type."] },
        _ => null,
    };

    private static string Field(Place place, bool json) => json && place.Line > 0
        ? (place.Line > 1 ? $"[{place.Line - 2}]" : "[*]") + (place.Column is null ? "" : "." + JsonNamingPolicy.CamelCase.ConvertName(Underscore().Replace(place.Column, match => match.Groups[1].Value.ToUpperInvariant())))
        : AsParameters(place.ToString());

    // Messages name the command's options; here the same words are parameters.
    private static string AsParameters(string text) =>
        Option().Replace(text, option => Underscore().Replace(option.Groups[1].Value, match => match.Groups[1].Value.ToUpperInvariant()));

    [GeneratedRegex("(?<![^ ])--([a-z][a-z-]*)")]
    private static partial Regex Option();

    [GeneratedRegex("[_-]([a-z])")]
    private static partial Regex Underscore();

    [GeneratedRegex("""parameter "[^"]* (\w+)"\s""")]
    private static partial Regex Parameter();

    [LoggerMessage(LogLevel.Error, "A request failed.")]
    private partial void LogFault(Exception error);
}
