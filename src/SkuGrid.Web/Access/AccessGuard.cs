using System.Buffers.Text;
using System.Security.Claims;
using System.Text;
using Microsoft.Extensions.Primitives;

namespace SkuGrid.Web;

/// <summary>Marks an endpoint that takes a body but changes nothing, so that the read-only key may call it.</summary>
internal sealed class ChangesNothing;

/// <summary>
/// Decides who may call. With a key set the key decides; without, only programs on this machine get in.
/// </summary>
internal sealed class AccessGuard(RequestDelegate next, Keys keys)
{
    public Task InvokeAsync(HttpContext context)
    {
        HttpRequest request = context.Request;
        context.Response.Headers.XContentTypeOptions = "nosniff";
        context.Response.Headers.XFrameOptions = "DENY";
        if (request.Path.Value is Server.LivePath or Server.ReadyPath)
            return next(context);

        // A foreign page can reach a local server under its own name (DNS rebinding), or post to it from its own
        // origin.
        if (!keys.Required && !ServerOptions.IsLoopback(request.Host.Host))
            return Forbid(context, "Without an API key, the Host header must be localhost or a loopback address.");
        if (ComesFromAnotherOrigin(request))
            return Forbid(context, "Pages of another origin may not call this server.");
        if (NeedsNoKey(request))
            return next(context);

        Access access = AccessOf(request);
        if (access == Access.None)
            return AskForKey(context);
        if (access == Access.Read && !IsOpenToReaders(context))
            return Forbid(context, Keys.ReadOnlyRefusal);

        var role = new Claim(ClaimTypes.Role, access.ToString());
        context.User = new ClaimsPrincipal(new ClaimsIdentity([role]));
        return next(context);
    }

    private Access AccessOf(HttpRequest request)
    {
        if (!keys.Required)
            return Access.Write;

        Access byHeader = keys.Of(KeyIn(request.Headers.Authorization.ToString()));
        if (byHeader != Access.None)
            return byHeader;

        // A cookie goes wherever the browser is sent, so it opens only reads and the pages' own connection, which
        // checks each change.
        return IsRead(request) || request.IsPageConnection() ? keys.OfBrowser(request) : Access.None;
    }

    private static bool ComesFromAnotherOrigin(HttpRequest request)
    {
        StringValues origin = request.Headers.Origin;
        if (origin.Count == 0)
            return false;
        if (!Uri.TryCreate(origin, UriKind.Absolute, out Uri? page))
            return true;

        return !page.Authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase);
    }

    private static bool NeedsNoKey(HttpRequest request) =>
        request.Path.Value is SignIn.Path or SignIn.OutPath || request.Path.StartsWithSegments("/assets");

    private static bool IsRead(HttpRequest request) =>
        HttpMethods.IsGet(request.Method) || HttpMethods.IsHead(request.Method);

    private static bool IsOpenToReaders(HttpContext context) =>
        IsRead(context.Request)
        || context.Request.IsPageConnection()
        || context.GetEndpoint()?.Metadata.GetMetadata<ChangesNothing>() is not null;

    // Some clients can send a password but no token, so the key is taken as either.
    private static string? KeyIn(string authorization)
    {
        string[] parts = authorization.Split(' ', 2, StringSplitOptions.TrimEntries);
        if (parts is not [string scheme, string credentials])
            return null;
        if (scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase))
            return credentials;
        if (!scheme.Equals("Basic", StringComparison.OrdinalIgnoreCase) || !Base64.IsValid(credentials))
            return null;

        string userAndPassword = Encoding.UTF8.GetString(Convert.FromBase64String(credentials));
        return userAndPassword.Split(':', 2)[^1];
    }

    /// <summary>Sends a browser to the sign-in page, and tells a program which header it lacks.</summary>
    private static Task AskForKey(HttpContext context)
    {
        HttpRequest request = context.Request;
        if (IsRead(request) && request.Headers.Accept.ToString().Contains("text/html", StringComparison.Ordinal))
        {
            string wantedPage = Uri.EscapeDataString(request.Path + request.QueryString);
            return Results.Redirect($"{SignIn.Path}?next={wantedPage}").ExecuteAsync(context);
        }

        context.Response.Headers.WWWAuthenticate = "Bearer";
        return Refuse(context, StatusCodes.Status401Unauthorized, "Send the API key as 'Authorization: Bearer KEY'.");
    }

    private static Task Forbid(HttpContext context, string detail) =>
        Refuse(context, StatusCodes.Status403Forbidden, detail);

    private static Task Refuse(HttpContext context, int status, string detail) =>
        Results.Problem(detail, statusCode: status).ExecuteAsync(context);
}
