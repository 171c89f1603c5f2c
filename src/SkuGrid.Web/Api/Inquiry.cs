using SkuGrid.Storage;

namespace SkuGrid.Web;

/// <summary>The store as one request or page reads it. Its queries end when the caller leaves.</summary>
internal sealed record Inquiry(Database Database, CancellationToken Leaving)
{
    /// <summary>Lets an endpoint take it as a parameter.</summary>
    public static ValueTask<Inquiry?> BindAsync(HttpContext context) =>
        new(new Inquiry(context.RequestServices.GetRequiredService<Database>(), context.RequestAborted));

    public Task<T> ReadAsync<T>(Func<Session, Task<T>> read) => Database.AskAsync(read, Leaving);
}
