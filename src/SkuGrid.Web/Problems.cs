using System.Data.Common;
using System.Text.Json;
using Microsoft.Extensions.Logging;
using SkuGrid.Planning.Refusals;
using SkuGrid.Storage;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace SkuGrid.Web;

/// <summary>What a caller is told about an exception.</summary>
internal sealed record ProblemSummary(int Status, string Detail)
{
    /// <summary>Whether it is a fault of the node, which belongs in the log.</summary>
    public bool IsUnexpected => Status == Status500InternalServerError;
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
            _ when IsOutage(error) => new(
                Status503ServiceUnavailable,
                "The store or another node cannot be reached just now. The request is safe to send again."
            ),
            _ => new(Status500InternalServerError, "An unexpected fault, which the node has logged."),
        };

    private static bool CanStillAnswer(HttpContext context) =>
        !context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested;

    private static bool IsOutage(Exception error)
    {
        bool unreachable = error is DbException or OrleansException or TimeoutException or StoreUnavailableException;
        return unreachable || error is OperationCanceledException or ObjectDisposedException;
    }

    private Task AnswerAsync(HttpContext context, Exception error)
    {
        ProblemSummary problem = Describe(error);
        if (problem.IsUnexpected)
            LogFault(error);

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
    private partial void LogFault(Exception error);
}
