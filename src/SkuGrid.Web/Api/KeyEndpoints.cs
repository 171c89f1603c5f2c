using System.Text.RegularExpressions;
using SkuGrid.Files;
using SkuGrid.Planning.Refusals;
using SkuGrid.Storage;

namespace SkuGrid.Web;

/// <param name="Name">Up to 64 letters, digits, dots, dashes, underscores and @. It can be used only once.</param>
/// <param name="Role">viewer, planner or admin.</param>
internal sealed record KeyRequest(string Name, string Role);

/// <param name="Name">As the record of changes has it, after "key:".</param>
/// <param name="Role">What it may do.</param>
/// <param name="Key">The key itself, which is never shown again.</param>
internal sealed record NewKey(string Name, string Role, string Key);

/// <summary>Named keys, one for each person or program.</summary>
internal static partial class KeyEndpoints
{
    public static void Map(RouteGroupBuilder api)
    {
        api.WithMetadata(new NeedsRole(Role.Admin));
        api.MapGet("/keys", (Inquiry store) => store.ReadAsync(AccessRows.KeysAsync))
            .WithSummary("The named keys, revoked ones too.");
        api.MapPost("/keys", CreateAsync)
            .ProducesProblem(StatusCodes.Status409Conflict)
            .WithSummary("Make a key. If the answer is lost, revoke it and make another.");
        api.MapDelete("/keys", RevokeAsync)
            .ProducesProblem(StatusCodes.Status404NotFound)
            .WithSummary("Revoke a key on all nodes at once, which also signs out the browsers that used it.");
    }

    private static async Task<NewKey> CreateAsync(
        KeyRequest request,
        Caller caller,
        Database database,
        ServerOptions options
    )
    {
        if (!options.NeedsSignIn)
            throw Conflict("This node asks for no key, so a named one would guard nothing. Set SKUGRID_API_KEY first.");

        CheckName(request.Name);
        if (!Choices<Role>.ByName.TryGetValue(request.Role ?? "", out Role chosen))
            throw new InputException("role", $"choose from {string.Join(", ", Choices<Role>.ByName.Keys)}.");

        var made = new NewKey(request.Name, Choices<Role>.Name(chosen), Keys.NewKey());
        bool added = await database.WriteAsync(session =>
            session.TryAddKeyAsync(made.Name, made.Role, Keys.Digest(made.Key), caller.Signs(database.Now))
        );
        return added ? made : throw Conflict($"The name '{made.Name}' has been used. Choose another.");
    }

    private static async Task<KeyRow> RevokeAsync(string name, Caller caller, Database database)
    {
        OptionChecks.RefuseNul(name, nameof(name));
        return await database.WriteAsync(session => session.RevokeKeyAsync(name, caller.Signs(database.Now)))
            ?? throw new RefusalException(StatusCodes.Status404NotFound, $"There is no key named '{name}'.");
    }

    private static void CheckName(string? name)
    {
        if (name is null || !KeyName().IsMatch(name))
            throw new InputException("name", "give up to 64 letters, digits, dots, dashes, underscores and @.");

        if (name.StartsWith("SKUGRID_", StringComparison.OrdinalIgnoreCase))
            throw new InputException("name", "names that begin with SKUGRID_ are those of the node's own keys.");
    }

    private static RefusalException Conflict(string detail) => new(StatusCodes.Status409Conflict, detail);

    [GeneratedRegex(@"^[A-Za-z0-9._@-]{1,64}\z")]
    private static partial Regex KeyName();
}
