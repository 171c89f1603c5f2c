using System.Security.Claims;
using System.Text;

namespace SkuGrid.Web;

/// <summary>Marks an endpoint that takes a body but changes nothing, so that the read-only key may call it.</summary>
internal sealed class ChangesNothing;

/// <summary>Decides who may call. With a key set the key decides; without, only programs on this machine get in.</summary>
internal sealed class AccessGuard(RequestDelegate next, Keys keys)
{
    public Task InvokeAsync(HttpContext context)
    {
        HttpRequest request = context.Request;
        context.Response.Headers.XContentTypeOptions = "nosniff";
        context.Response.Headers.XFrameOptions = "DENY";
        if (request.Path.Value is "/health/live" or "/health/ready")
            return next(context);

        // A foreign page can reach a local server under its own name (DNS rebinding), or post to it from its own origin.
        if (!keys.Required && !ServerOptions.IsLoopback(request.Host.Host))
            return Refuse(context, StatusCodes.Status403Forbidden, "Without an API key, the Host header must be localhost or a loopback address.");
        if (request.Headers.Origin is [_, ..] origin && !(Uri.TryCreate(origin, UriKind.Absolute, out Uri? page) && page.Authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase)))
            return Refuse(context, StatusCodes.Status403Forbidden, "Pages of another origin may not call this server.");
        if (request.Path.Value is SignIn.Path or SignIn.OutPath || request.Path.StartsWithSegments("/assets"))
            return next(context);

        // A cookie goes wherever the browser is sent, so it opens only reads and the pages' own connection, which checks each change.
        bool reads = HttpMethods.IsGet(request.Method) || HttpMethods.IsHead(request.Method), pages = request.Path.StartsWithSegments("/_blazor");
        Access access = !keys.Required ? Access.Write
            : keys.Of(Key(request.Headers.Authorization.ToString())) is not Access.None and var given ? given
            : reads || pages ? keys.OfBrowser(request) : Access.None;
        if (access == Access.Read && !reads && !pages && context.GetEndpoint()?.Metadata.GetMetadata<ChangesNothing>() is null)
            return Refuse(context, StatusCodes.Status403Forbidden, "This key is read-only.");
        if (access != Access.None)
        {
            context.User = new(new ClaimsIdentity([new(ClaimTypes.Role, access.ToString())]));
            return next(context);
        }

        if (reads && request.Headers.Accept.ToString().Contains("text/html", StringComparison.Ordinal))
            return Results.Redirect($"{SignIn.Path}?next={Uri.EscapeDataString(request.Path + request.QueryString)}").ExecuteAsync(context);
        context.Response.Headers.WWWAuthenticate = "Bearer";
        return Refuse(context, StatusCodes.Status401Unauthorized, "Send the API key as 'Authorization: Bearer KEY'.");
    }

    // Some clients can send a password but no token, so the key is taken as either.
    private static string? Key(string header) => header.Split(' ', 2, StringSplitOptions.TrimEntries) switch
    {
        [var scheme, var key] when scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase) => key,
        [var scheme, var pair] when scheme.Equals("Basic", StringComparison.OrdinalIgnoreCase) && System.Buffers.Text.Base64.IsValid(pair) =>
            Encoding.UTF8.GetString(Convert.FromBase64String(pair)).Split(':', 2)[^1],
        _ => null,
    };

    private static Task Refuse(HttpContext context, int status, string detail) => Results.Problem(detail, statusCode: status).ExecuteAsync(context);
}
