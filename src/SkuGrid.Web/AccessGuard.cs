using System.Security.Cryptography;
using System.Text;

namespace SkuGrid.Web;

/// <summary>Marks an endpoint that takes a body but changes nothing, so that the read-only key may call it.</summary>
internal sealed class ChangesNothing;

/// <summary>Decides who may call. With a key set the key decides; without, only programs on this machine get in.</summary>
internal sealed class AccessGuard(RequestDelegate next, ServerOptions options)
{
    private readonly byte[]? full = Digest(options.ApiKey), readOnly = Digest(options.ReadKey);

    public Task InvokeAsync(HttpContext context)
    {
        HttpRequest request = context.Request;
        context.Response.Headers.XContentTypeOptions = "nosniff";
        context.Response.Headers.XFrameOptions = "DENY";
        if (request.Path.Value is "/health/live" or "/health/ready")
            return next(context);

        // A foreign page can reach a local server under its own name (DNS rebinding), or post to it from its own origin.
        if (full is null && !ServerOptions.IsLoopback(request.Host.Host))
            return Refuse(context, StatusCodes.Status403Forbidden, "Without an API key, the Host header must be localhost or a loopback address.");
        if (request.Headers.Origin is [_, ..] origin && !(Uri.TryCreate(origin, UriKind.Absolute, out Uri? page) && page.Authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase)))
            return Refuse(context, StatusCodes.Status403Forbidden, "Pages of another origin may not call this server.");
        if (full is null)
            return next(context);

        byte[]? given = Digest(Key(request.Headers.Authorization.ToString()));
        if (CryptographicOperations.FixedTimeEquals(given, full))
            return next(context);
        if (readOnly is not null && CryptographicOperations.FixedTimeEquals(given, readOnly))
        {
            return HttpMethods.IsGet(request.Method) || HttpMethods.IsHead(request.Method) || context.GetEndpoint()?.Metadata.GetMetadata<ChangesNothing>() is not null
                ? next(context)
                : Refuse(context, StatusCodes.Status403Forbidden, "This key is read-only.");
        }

        context.Response.Headers.WWWAuthenticate = new(["Bearer", "Basic realm=\"SkuGrid\", charset=\"UTF-8\""]);
        return Refuse(context, StatusCodes.Status401Unauthorized, "Send the API key as 'Authorization: Bearer KEY'.");
    }

    // A browser cannot send a bearer token by itself, so the key is also taken as the password of its sign-in prompt.
    private static string? Key(string header) => header.Split(' ', 2, StringSplitOptions.TrimEntries) switch
    {
        [var scheme, var key] when scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase) => key,
        [var scheme, var pair] when scheme.Equals("Basic", StringComparison.OrdinalIgnoreCase) && System.Buffers.Text.Base64.IsValid(pair) =>
            Encoding.UTF8.GetString(Convert.FromBase64String(pair)).Split(':', 2)[^1],
        _ => null,
    };

    // Comparing digests keeps even the key's length out of the timing.
    private static byte[]? Digest(string? key) => key is null ? null : SHA256.HashData(Encoding.UTF8.GetBytes(key));

    private static Task Refuse(HttpContext context, int status, string detail) => Results.Problem(detail, statusCode: status).ExecuteAsync(context);
}
