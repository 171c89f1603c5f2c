using System.Text.Json;
using System.Text.Json.Serialization;
using SkuGrid.Planning.Purchasing;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>Something that the webhook is to be told.</summary>
/// <param name="Id">The same in every try, so that the receiver can tell a repeat.</param>
/// <param name="Body">As JSON.</param>
/// <param name="At">When it happened.</param>
/// <param name="Tries">How often it has been sent.</param>
internal sealed record WebhookEvent(string Id, string Body, DateTimeOffset At, int Tries = 0)
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    public static WebhookEvent OfPlan(Run run, IEnumerable<PurchaseOrder> orders, DateTimeOffset at)
    {
        var data = new
        {
            run.Date,
            run.Attempt,
            Skus = run.Total,
            run.Failed,
            PurchaseOrders = orders.Select(order => order.Number),
        };
        return Of(
            "plan.finished",
            FormattableString.Invariant($"{PeriodCalendar.Iso(run.Date)}_{run.Attempt}"),
            data,
            at
        );
    }

    public static WebhookEvent OfApproval(PurchaseOrder order, DateTimeOffset at) =>
        Of("purchase_order.approved", order.Number, order with { Lines = null }, at);

    private static WebhookEvent Of(string type, string subject, object data, DateTimeOffset at)
    {
        string id = FormattableString.Invariant($"msg_{subject}_{at.ToUnixTimeMilliseconds()}");
        return new(
            id,
            JsonSerializer.Serialize(
                new
                {
                    type,
                    Timestamp = at,
                    data,
                },
                Json
            ),
            at
        );
    }
}

/// <summary>The events that the webhook has still to take. Each is written in the transaction of what it tells.</summary>
internal static class WebhookRows
{
    public static Task AnnounceAsync(this Session session, WebhookEvent news)
    {
        const string Sql = """
            INSERT INTO webhook_events (id, body, made_at, tries, next_try_at) VALUES ($1, $2, $3, 0, 0)
            ON CONFLICT (id) DO NOTHING
            """;
        return session.Database.HasWebhook
            ? session.ExecuteAsync(Sql, news.Id, news.Body, news.At.ToUnixTimeMilliseconds())
            : Task.CompletedTask;
    }

    /// <summary>Those whose next try is due by a time, oldest first.</summary>
    public static Task<List<WebhookEvent>> DueEventsAsync(this Session session, DateTimeOffset by)
    {
        const string Sql =
            "SELECT id, body, made_at, tries FROM webhook_events WHERE next_try_at <= $1 ORDER BY made_at, id";
        return session.QueryAsync(
            Sql,
            row => new WebhookEvent(row.GetString(0), row.GetString(1), row.GetTime(2), row.GetInt32(3)),
            by.ToUnixTimeMilliseconds()
        );
    }

    /// <summary>Counts a try and sets the time of the next, unless another node has just done so.</summary>
    public static async Task<bool> TryClaimAsync(this Session session, WebhookEvent news, DateTimeOffset nextTry)
    {
        const string Sql = "UPDATE webhook_events SET tries = tries + 1, next_try_at = $1 WHERE id = $2 AND tries = $3";
        return await session.ExecuteAsync(Sql, nextTry.ToUnixTimeMilliseconds(), news.Id, news.Tries) > 0;
    }

    public static Task<int> DeleteEventAsync(this Session session, WebhookEvent news) =>
        session.ExecuteAsync("DELETE FROM webhook_events WHERE id = $1", news.Id);
}
