using System.Text.Json;
using Microsoft.Extensions.Logging;
using SkuGrid.Grains;
using SkuGrid.Planning.Refusals;
using SkuGrid.Storage;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace SkuGrid.Web;

/// <summary>What a caller is told about an exception.</summary>
internal sealed record ProblemSummary(int Status, string Detail);

/// <summary>Turns whatever a request throws into problem details.</summary>
internal sealed partial class Problems(RequestDelegate next, ILogger<Problems> logger)
{
    private const string SendAgain = "The request is safe to send again.";

    public async Task InvokeAsync(HttpContext context)
    {
        try
        {
            await next(context);
        }
        catch (Exception error) when (CanStillAnswer(context))
        {
            await AnswerAsync(context, error);
        }
    }

    public static ProblemSummary Describe(Exception error) =>
        error switch
        {
            InputException => new(Status400BadRequest, "The request was refused, and nothing was changed."),
            RefusalException refusal => new(refusal.Status, refusal.Message),
            BadHttpRequestException bad => new(bad.StatusCode, bad.Message),
            JsonException or InvalidDataException => new(Status400BadRequest, error.Message),
            RunInProgressException => new(Status409Conflict, error.Message),
            _ when StoreFault.Of(error) is { } fault => OfStore(fault),
            _ when IsOutage(error) => new(
                Status503ServiceUnavailable,
                $"Another node cannot be reached just now. {SendAgain}"
            ),
            _ => new(Status500InternalServerError, "An unexpected fault, which the node has logged."),
        };

    /// <summary>Logs all that is not the caller's own fault.</summary>
    public static void Log(ILogger logger, ProblemSummary problem, Exception error)
    {
        if (problem.Status == Status503ServiceUnavailable)
            LogOutage(logger, PartFault.Of(error).Cause);
        else if (problem.Status >= Status500InternalServerError)
            LogFault(logger, error);
    }

    private static ProblemSummary OfStore(StoreFault fault) =>
        fault.Kind switch
        {
            StoreFaultKind.Passing => new(Status503ServiceUnavailable, $"{fault.Cause} {SendAgain}"),
            StoreFaultKind.Full => new(
                Status507InsufficientStorage,
                $"{fault.Cause} Send it again once the store has room."
            ),
            _ => new(
                Status500InternalServerError,
                $"{fault.Cause} Sending it again will not help until that is mended."
            ),
        };

    private static bool CanStillAnswer(HttpContext context) =>
        !context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested;

    private static bool IsOutage(Exception error)
    {
        bool unreachable = error is OrleansException or TimeoutException;
        return unreachable || error is OperationCanceledException or ObjectDisposedException;
    }

    private Task AnswerAsync(HttpContext context, Exception error)
    {
        ProblemSummary problem = Describe(error);
        Log(logger, problem, error);

        // The header tells a client that the very same request is worth sending again.
        bool busyOrDown = problem.Status is Status503ServiceUnavailable or Status429TooManyRequests;
        if (busyOrDown || error is RunInProgressException)
            context.Response.Headers.RetryAfter = "1";

        Dictionary<string, string[]>? fields = FieldErrors.Of(error, context.Request.HasJsonContentType());
        IResult answer = fields is null
            ? Results.Problem(problem.Detail, statusCode: problem.Status)
            : Results.ValidationProblem(fields, problem.Detail, statusCode: problem.Status);
        return answer.ExecuteAsync(context);
    }

    [LoggerMessage(LogLevel.Error, "A request failed.")]
    private static partial void LogFault(ILogger logger, Exception error);

    [LoggerMessage(LogLevel.Warning, "A request could not be served just now: {Cause}")]
    private static partial void LogOutage(ILogger logger, string cause);
}
