using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Http.HttpResults;
using SkuGrid.Web.Dashboard;

namespace SkuGrid.Web;

/// <summary>The two forms that are posted. Each needs the token of a page that this cluster served.</summary>
internal static class SignIn
{
    public const string Path = "/sign-in", OutPath = "/sign-out";

    public static void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet(Path, (Keys keys) => keys.Required ? Page(null, StatusCodes.Status200OK) : Results.Redirect("/")).ExcludeFromDescription();
        routes.MapPost(Path, SubmitAsync).ExcludeFromDescription();
        routes.MapPost(OutPath, async (HttpContext context, IAntiforgery forms) =>
        {
            if (!await forms.IsRequestValidAsync(context))
                return Results.Problem("The form has expired. Reload the page.", statusCode: StatusCodes.Status400BadRequest);
            Keys.SignOut(context);
            return Results.Redirect(Path);
        }).ExcludeFromDescription();
    }

    private static async Task<IResult> SubmitAsync(HttpContext context, string? next, Keys keys, IAntiforgery forms)
    {
        if (!context.Request.HasFormContentType || !await forms.IsRequestValidAsync(context))
            return Page("The form has expired. Enter the key again.", StatusCodes.Status400BadRequest);
        string key = (await context.Request.ReadFormAsync())["key"].ToString().Trim();
        if (keys.Of(key) == Access.None)
            return Page("That is not a key of this server.", StatusCodes.Status200OK);
        keys.SignIn(context, key);
        return Results.Redirect(next is not null && next.All(char.IsAscii) && RedirectHttpResult.IsLocalUrl(next) ? next : "/");
    }

    private static RazorComponentResult<SignInPage> Page(string? error, int status) => new(new Dictionary<string, object?> { [nameof(SignInPage.Error)] = error }) { StatusCode = status };
}
