using System.Security.Claims;
using System.Text.Json;
using SkuGrid.Storage;

namespace SkuGrid.Web;

/// <summary>Each role may do all that those before it may.</summary>
internal enum Role
{
    /// <summary>Reads, and asks what-ifs.</summary>
    Viewer,

    /// <summary>Sends input, changes settings and orders, and starts ticks.</summary>
    Planner,

    /// <summary>Makes and revokes keys.</summary>
    Admin,
}

/// <summary>One browser's sign-in.</summary>
internal sealed record BrowserSession(string Id, DateTimeOffset Expires);

/// <summary>Who makes a request, and what that rests on.</summary>
/// <param name="Name">As the record of changes has it.</param>
/// <param name="Role">What they may do.</param>
internal sealed record Caller(string Name, Role Role)
{
    private const string ClaimType = "skugrid/caller";

    /// <summary>Any program on this machine, where the node asks for no key.</summary>
    public static Caller Local { get; } = new("local", Role.Admin);

    /// <summary>Null for a person who signed in with the provider.</summary>
    public string? KeyDigest { get; init; }

    public BrowserSession? Session { get; init; }

    /// <summary>Lets an endpoint take the caller as a parameter.</summary>
    public static ValueTask<Caller?> BindAsync(HttpContext context) => new(Of(context.User));

    public static Caller? Of(ClaimsPrincipal user) =>
        user.FindFirstValue(ClaimType) is { } json ? JsonSerializer.Deserialize<Caller>(json) : null;

    /// <summary>The form in which an open page keeps it.</summary>
    public ClaimsPrincipal ToUser() => new(new ClaimsIdentity([new Claim(ClaimType, JsonSerializer.Serialize(this))]));

    public Signature Signs(DateTimeOffset at) => new(Name, at);

    public void Require(Role needed)
    {
        if (Role >= needed)
            return;

        string refusal = needed == Role.Admin ? "Only an admin may do this." : "This key or sign-in is read-only.";
        throw new RefusalException(StatusCodes.Status403Forbidden, refusal);
    }
}
