using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Http.HttpResults;
using SkuGrid.Web.Dashboard;

namespace SkuGrid.Web;

/// <summary>The two forms that are posted. Each needs the token of a page that this cluster served.</summary>
internal static class SignIn
{
    public const string Path = "/sign-in";
    public const string OutPath = "/sign-out";

    public static void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet(Path, ShowForm).ExcludeFromDescription();
        routes.MapPost(Path, SignInAsync).ExcludeFromDescription();
        routes.MapPost(OutPath, SignOutAsync).ExcludeFromDescription();
    }

    /// <summary>The form again, with the reason that the last attempt failed.</summary>
    public static RazorComponentResult<SignInPage> Page(string? error, int status)
    {
        var parameters = new Dictionary<string, object?> { [nameof(SignInPage.Error)] = error };
        return new RazorComponentResult<SignInPage>(parameters) { StatusCode = status };
    }

    /// <summary>Where to go after signing in, which is never another site.</summary>
    public static string OwnPageOrHome(string? url) =>
        url is not null && url.All(char.IsAscii) && RedirectHttpResult.IsLocalUrl(url) ? url : "/";

    private static IResult ShowForm(ServerOptions options) =>
        options.NeedsSignIn ? Page(error: null, StatusCodes.Status200OK) : Results.Redirect("/");

    private static async Task<IResult> SignInAsync(
        HttpContext context,
        string? next,
        Keys keys,
        Sessions sessions,
        IAntiforgery forms
    )
    {
        if (!context.Request.HasFormContentType || !await forms.IsRequestValidAsync(context))
            return Page("The form has expired. Enter the key again.", StatusCodes.Status400BadRequest);

        IFormCollection form = await context.Request.ReadFormAsync();
        string key = form["key"].ToString().Trim();
        if (await keys.OfAsync(key, context.Connection.RemoteIpAddress) is not { } caller)
            return Page("That is not a key of this server.", StatusCodes.Status200OK);

        await sessions.SignInAsync(context, caller);
        return Results.Redirect(OwnPageOrHome(next));
    }

    private static async Task<IResult> SignOutAsync(HttpContext context, Sessions sessions, IAntiforgery forms)
    {
        if (!await forms.IsRequestValidAsync(context))
        {
            return Results.Problem(
                "The form has expired. Reload the page.",
                statusCode: StatusCodes.Status400BadRequest
            );
        }

        await sessions.SignOutAsync(context);
        return Results.Redirect(Path);
    }
}
