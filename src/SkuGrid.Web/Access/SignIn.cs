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

    private static IResult ShowForm(Keys keys) =>
        keys.Required ? Page(error: null, StatusCodes.Status200OK) : Results.Redirect("/");

    private static async Task<IResult> SignInAsync(HttpContext context, string? next, Keys keys, IAntiforgery forms)
    {
        if (!context.Request.HasFormContentType || !await forms.IsRequestValidAsync(context))
            return Page("The form has expired. Enter the key again.", StatusCodes.Status400BadRequest);

        IFormCollection form = await context.Request.ReadFormAsync();
        string key = form["key"].ToString().Trim();
        if (keys.Of(key) == Access.None)
            return Page("That is not a key of this server.", StatusCodes.Status200OK);

        keys.SignIn(context, key);
        return Results.Redirect(next is not null && IsOwnPage(next) ? next : "/");
    }

    private static async Task<IResult> SignOutAsync(HttpContext context, IAntiforgery forms)
    {
        if (!await forms.IsRequestValidAsync(context))
        {
            return Results.Problem(
                "The form has expired. Reload the page.",
                statusCode: StatusCodes.Status400BadRequest
            );
        }

        Keys.SignOut(context);
        return Results.Redirect(Path);
    }

    private static bool IsOwnPage(string url) => url.All(char.IsAscii) && RedirectHttpResult.IsLocalUrl(url);

    private static RazorComponentResult<SignInPage> Page(string? error, int status)
    {
        var parameters = new Dictionary<string, object?> { [nameof(SignInPage.Error)] = error };
        return new RazorComponentResult<SignInPage>(parameters) { StatusCode = status };
    }
}
