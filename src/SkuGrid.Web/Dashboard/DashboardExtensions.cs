using Radzen;
using SkuGrid.Web.Dashboard;

namespace SkuGrid.Web;

/// <summary>Adds the planners' dashboard to a node.</summary>
internal static class DashboardExtensions
{
    public static void AddPlannersDashboard(this IServiceCollection services)
    {
        services.AddScoped<Desk>();
        services.AddScoped<ImportDesk>();
        services.AddScoped<ShopText>();
        services.AddRadzenComponents();
        services.AddRazorComponents().AddInteractiveServerComponents();
    }

    public static void MapPlannersDashboard(this WebApplication app)
    {
        // A page reconnects at once, and a connection made while the node stops would hold it up.
        app.UseWhen(context => context.Request.IsPageConnection(), pages => pages.Use(AbortWhenStoppingAsync));
        app.MapGet("/assets/{name}", EmbeddedAssets.Serve).ExcludeFromDescription();
        app.MapRazorComponents<App>()
            .AddInteractiveServerRenderMode(circuits => circuits.DisableWebSocketCompression = true);

        async Task AbortWhenStoppingAsync(HttpContext context, RequestDelegate next)
        {
            await using (app.Lifetime.ApplicationStopping.Register(context.Abort))
                await next(context);
        }
    }

    /// <summary>Whether this is the connection over which Blazor runs an open page.</summary>
    public static bool IsPageConnection(this HttpRequest request) => request.Path.StartsWithSegments("/_blazor");
}
