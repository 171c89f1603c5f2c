using System.Buffers.Text;
using System.Text;

namespace SkuGrid.Web;

/// <summary>The least role that may call an endpoint. Without it a viewer may read, and a planner do the rest.</summary>
internal sealed record NeedsRole(Role Role);

/// <summary>
/// Decides who may call. With a key or a provider set those decide; without, only programs on this machine get in.
/// </summary>
internal sealed class AccessGuard(RequestDelegate next, ServerOptions options, Keys keys, Sessions sessions)
{
    public async Task InvokeAsync(HttpContext context)
    {
        HttpRequest request = context.Request;
        context.Response.Headers.XContentTypeOptions = "nosniff";
        context.Response.Headers.XFrameOptions = "DENY";
        bool isHealthCheck = request.Path.Value is Server.LivePath or Server.ReadyPath;
        if (!isHealthCheck)
            RefuseForeignPages(request);

        if (isHealthCheck || NeedsNoKey(request))
        {
            await next(context);
        }
        else if (await CallerOfAsync(context) is { } caller)
        {
            caller.Require(RoleNeeded(context));
            context.User = caller.ToUser();
            await next(context);
        }
        else
        {
            await AskForKey(context);
        }
    }

    // A foreign page can reach a local server under its own name (DNS rebinding), or post to it from its own origin.
    private void RefuseForeignPages(HttpRequest request)
    {
        if (!options.NeedsSignIn && !ServerOptions.IsLoopback(request.Host.Host))
            throw Forbidden("Without an API key, the Host header must be localhost or a loopback address.");

        if (Origins.IsForeign(request, mayBeProxied: options.NeedsSignIn))
            throw Forbidden("Pages of another origin may not call this server.");
    }

    private async Task<Caller?> CallerOfAsync(HttpContext context)
    {
        if (!options.NeedsSignIn)
            return Caller.Local;

        HttpRequest request = context.Request;

        // A cookie goes wherever the browser is sent, so it opens only reads and the pages' own connection, which
        // checks each change. It comes first, since a proxy's own password may be in the header.
        bool takesCookie = IsRead(request) || request.IsPageConnection();
        if (takesCookie && await sessions.OfBrowserAsync(request) is { } signedIn)
            return signedIn;

        string? key = KeyIn(request.Headers.Authorization.ToString());
        return key is null ? null : await keys.OfAsync(key, context.Connection.RemoteIpAddress);
    }

    private static bool NeedsNoKey(HttpRequest request) =>
        request.Path.Value is SignIn.Path or SignIn.OutPath or ProviderSignIn.Path
        || request.Path.StartsWithSegments("/assets");

    private static bool IsRead(HttpRequest request) =>
        HttpMethods.IsGet(request.Method) || HttpMethods.IsHead(request.Method);

    private static Role RoleNeeded(HttpContext context)
    {
        if (context.GetEndpoint()?.Metadata.GetMetadata<NeedsRole>() is { } marked)
            return marked.Role;

        return IsRead(context.Request) || context.Request.IsPageConnection() ? Role.Viewer : Role.Planner;
    }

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
        string hint = KeyIn(request.Headers.Authorization.ToString()) is null
            ? "Send the API key as 'Authorization: Bearer KEY'."
            : "The API key is wrong, or has been revoked.";
        return Results.Problem(hint, statusCode: StatusCodes.Status401Unauthorized).ExecuteAsync(context);
    }

    private static RefusalException Forbidden(string detail) => new(StatusCodes.Status403Forbidden, detail);
}
