using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.Extensions.Logging;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;

namespace SkuGrid.Web;

/// <summary>Signs people in with an OpenID Connect provider, by the code flow with PKCE.</summary>
internal static partial class ProviderSignIn
{
    public const string Path = "/sign-in/provider";

    private const string CallbackPath = "/sign-in/callback";

    public static void AddProvider(this IServiceCollection services, ProviderOptions provider) =>
        // The handler insists on a scheme to sign in to. It is never used, since the session is SkuGrid's own.
        services.AddAuthentication().AddCookie().AddOpenIdConnect(handler => Configure(handler, provider));

    public static void Map(IEndpointRouteBuilder routes) =>
        routes.MapGet(Path, ChallengeAsync).ExcludeFromDescription();

    private static void Configure(OpenIdConnectOptions handler, ProviderOptions provider)
    {
        handler.Authority = provider.Issuer.OriginalString;
        handler.RequireHttpsMetadata = provider.Issuer.Scheme == "https";
        handler.ClientId = provider.ClientId;
        handler.ClientSecret = provider.ClientSecret;
        handler.ResponseType = OpenIdConnectResponseType.Code;
        handler.CallbackPath = CallbackPath;
        handler.RemoteSignOutPath = default;
        handler.SignedOutCallbackPath = default;
        handler.SignInScheme = CookieAuthenticationDefaults.AuthenticationScheme;
        handler.MapInboundClaims = false;
        handler.Scope.Clear();
        foreach (string scope in provider.Scopes.Prepend(OpenIdConnectScope.OpenId).Distinct())
            handler.Scope.Add(scope);

        // The provider sends the browser back with a GET, so that no cookie need be open to other sites' posts.
        handler.ResponseMode = OpenIdConnectResponseMode.Query;
        foreach (CookieBuilder cookie in new[] { handler.CorrelationCookie, handler.NonceCookie })
        {
            cookie.SameSite = SameSiteMode.Lax;
            cookie.SecurePolicy = CookieSecurePolicy.SameAsRequest;
        }

        handler.Events.OnTicketReceived = ticket => AdmitAsync(ticket, provider);
        handler.Events.OnRemoteFailure = failure =>
        {
            failure.HandleResponse();
            return FailAsync(failure.HttpContext, failure.Failure, StatusCodes.Status400BadRequest);
        };
    }

    private static async Task ChallengeAsync(HttpContext context, string? next)
    {
        try
        {
            var afterwards = new AuthenticationProperties { RedirectUri = SignIn.OwnPageOrHome(next) };
            await context.ChallengeAsync(OpenIdConnectDefaults.AuthenticationScheme, afterwards);
        }
        catch (Exception error) when (error is InvalidOperationException or HttpRequestException)
        {
            await FailAsync(context, error, StatusCodes.Status502BadGateway);
        }
    }

    private static async Task AdmitAsync(TicketReceivedContext ticket, ProviderOptions provider)
    {
        ticket.HandleResponse();
        HttpContext context = ticket.HttpContext;
        ClaimsPrincipal person = ticket.Principal ?? new();
        string name = NameOf(person);
        if (provider.RoleOf(person) is not { } role)
        {
            LogNoRole(LoggerOf(context), name);
            const string Refusal = "The provider knows you, but has given you no role in SkuGrid.";
            await SignIn.Page(Refusal, StatusCodes.Status403Forbidden).ExecuteAsync(context);
            return;
        }

        await context.RequestServices.GetRequiredService<Sessions>().SignInAsync(context, new Caller(name, role));
        context.Response.Redirect(SignIn.OwnPageOrHome(ticket.ReturnUri));
    }

    // People may be able to choose their own name, and only the subject is sure to be theirs.
    private static string NameOf(ClaimsPrincipal person)
    {
        string? subject = person.FindFirstValue("sub");
        string? name = person.FindFirstValue("preferred_username") ?? person.FindFirstValue("email");
        return name is null || name == subject ? $"user:{subject}" : $"user:{name} ({subject})";
    }

    private static Task FailAsync(HttpContext context, Exception? error, int status)
    {
        LogFailure(LoggerOf(context), error?.GetBaseException().Message);
        return SignIn
            .Page("Signing in with the provider has failed. The node's log says why.", status)
            .ExecuteAsync(context);
    }

    private static ILogger LoggerOf(HttpContext context) =>
        context.RequestServices.GetRequiredService<ILogger<Sessions>>();

    [LoggerMessage(LogLevel.Warning, "{Name} was not signed in, since their token gives no role.")]
    private static partial void LogNoRole(ILogger logger, string name);

    [LoggerMessage(LogLevel.Warning, "A sign-in with the provider has failed: {Cause}")]
    private static partial void LogFailure(ILogger logger, string? cause);
}
