using System.Security.Claims;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using OpenIddict.Abstractions;
using static OpenIddict.Abstractions.OpenIddictConstants;
using static OpenIddict.Server.OpenIddictServerEvents;

namespace SkuGrid.Tests.Web;

/// <summary>A real OpenID Connect provider on loopback, which signs in whoever the test names without asking.</summary>
internal sealed class Provider : IAsyncDisposable
{
    private const string ClientId = "skugrid";
    private const string ClientSecret = "client-secret";

    private readonly string url = $"http://127.0.0.1:{Postgres.FreePort()}/";
    private readonly WebApplication app;

    public Provider()
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls(url);
        builder.Services.AddOpenIddict().AddServer(Configure);
        app = builder.Build();
        app.UseAuthentication();
    }

    public (string Name, string[] Roles) Person { get; set; }

    public Dictionary<string, string> Variables =>
        new()
        {
            ["SKUGRID_OIDC_ISSUER"] = url,
            ["SKUGRID_OIDC_CLIENT_ID"] = ClientId,
            ["SKUGRID_OIDC_CLIENT_SECRET"] = ClientSecret,
            ["SKUGRID_OIDC_PLANNERS"] = "planner,buyers",
        };

    public Task Start() => app.StartAsync(Workspace.Cancellation);

    public ValueTask DisposeAsync() => app.DisposeAsync();

    private static ValueTask CheckClient(ValidateTokenRequestContext request)
    {
        if (request.ClientId != ClientId || request.Request.ClientSecret != ClientSecret)
            request.Reject(Errors.InvalidClient);

        return default;
    }

    private void Configure(OpenIddictServerBuilder server)
    {
        // In this mode it keeps no database, and asks the handlers about its clients.
        server.EnableDegradedMode();
        server.SetAuthorizationEndpointUris("authorize").SetTokenEndpointUris("token");
        server.AllowAuthorizationCodeFlow().RequireProofKeyForCodeExchange();
        server.RegisterScopes(Scopes.Profile, Scopes.Email);
        server.AddEphemeralEncryptionKey().AddEphemeralSigningKey();
        server.UseAspNetCore().DisableTransportSecurityRequirement();
        server.AddEventHandler<ValidateAuthorizationRequestContext>(handler => handler.UseInlineHandler(_ => default));
        server.AddEventHandler<ValidateTokenRequestContext>(handler => handler.UseInlineHandler(CheckClient));
        server.AddEventHandler<HandleAuthorizationRequestContext>(handler => handler.UseInlineHandler(SignIn));
    }

    private ValueTask SignIn(HandleAuthorizationRequestContext request)
    {
        var person = new ClaimsPrincipal(new ClaimsIdentity("test"));
        person.SetClaim(Claims.Subject, "id-of-" + Person.Name).SetClaim(Claims.PreferredUsername, Person.Name);
        person.SetClaims(Claims.Role, [.. Person.Roles]).SetScopes(request.Request.GetScopes());
        request.SignIn(person.SetDestinations(_ => [Destinations.IdentityToken]));
        return default;
    }
}
