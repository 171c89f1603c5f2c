using System.Security.Claims;
using SkuGrid.Planning.Refusals;

namespace SkuGrid.Web;

/// <summary>An OpenID Connect provider. This is a class and not a record so that printing it cannot show the secret.</summary>
internal sealed class ProviderOptions
{
    private const string IssuerVariable = "SKUGRID_OIDC_ISSUER";
    private const string ClientVariable = "SKUGRID_OIDC_CLIENT_ID";

    public required Uri Issuer { get; init; }

    public required string ClientId { get; init; }

    public string? ClientSecret { get; init; }

    public required string[] Scopes { get; init; }

    /// <summary>The claims that may hold a person's roles or groups.</summary>
    public required string[] RoleClaims { get; init; }

    /// <summary>For each role, the values of those claims that give it.</summary>
    public required Dictionary<Role, string[]> Grants { get; init; }

    /// <param name="environment">Gives a variable's value.</param>
    /// <returns>Null if none is set.</returns>
    public static ProviderOptions? Read(Func<string, string?> environment)
    {
        string? Value(string variable) => environment(variable)?.Trim() is { Length: > 0 } text ? text : null;
        string[] List(string variable, string usual) =>
            (Value(variable) ?? usual).Split(
                ',',
                StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries
            );

        if ((Value(IssuerVariable) ?? Value(ClientVariable)) is null)
            return null;

        if (!Uri.TryCreate(Value(IssuerVariable), UriKind.Absolute, out Uri? issuer) || !IsSafe(issuer))
            throw new InputException(IssuerVariable, "give the provider's https:// address.");

        return new()
        {
            Issuer = issuer,
            ClientId = Value(ClientVariable)
                ?? throw new InputException(ClientVariable, $"it is needed beside {IssuerVariable}."),
            ClientSecret = Value("SKUGRID_OIDC_CLIENT_SECRET"),
            Scopes = List("SKUGRID_OIDC_SCOPES", "profile,email"),
            RoleClaims = List("SKUGRID_OIDC_ROLE_CLAIM", "roles,role"),
            Grants = new()
            {
                [Role.Viewer] = List("SKUGRID_OIDC_VIEWERS", "viewer"),
                [Role.Planner] = List("SKUGRID_OIDC_PLANNERS", "planner"),
                [Role.Admin] = List("SKUGRID_OIDC_ADMINS", "admin"),
            },
        };
    }

    /// <summary>The highest that the claims give; null if they give none.</summary>
    public Role? RoleOf(ClaimsPrincipal person)
    {
        string[] values = [.. person.FindAll(claim => RoleClaims.Contains(claim.Type)).Select(claim => claim.Value)];
        return Grants.Where(grant => grant.Value.Intersect(values).Any()).Max(grant => (Role?)grant.Key);
    }

    private static bool IsSafe(Uri issuer) =>
        issuer.Scheme == "https" || issuer is { Scheme: "http", IsLoopback: true };
}
