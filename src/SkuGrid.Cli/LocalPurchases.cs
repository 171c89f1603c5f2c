using SkuGrid.Grains;
using SkuGrid.Planning.Purchasing;
using SkuGrid.Planning.Refusals;
using SkuGrid.Storage;
using SkuGrid.Web;

namespace SkuGrid.Cli;

/// <summary>The purchase orders of a store that no server has open.</summary>
internal sealed class LocalPurchases(Database database, Webhook? webhook, Terminal terminal) : IPurchaseDesk
{
    private LocalSilo? silo;

    public static async Task<LocalPurchases> OpenAsync(string store, Terminal terminal, CancellationToken cancellation)
    {
        Webhook? webhook = Surroundings.Webhook();
        Database database = Database.At(store);
        try
        {
            if (!database.MayExist)
                throw new InputException("--store", "there is no such store. 'skugrid plan' makes one.");
            database.HasWebhook = webhook is not null;
            await database.OpenAsync(asNode: false, cancellation);
            return new(database, webhook, terminal);
        }
        catch
        {
            await database.DisposeAsync();
            throw;
        }
    }

    public Task<List<PurchaseOrder>> ListAsync(PurchaseChoice choice, CancellationToken cancellation) =>
        database.AskAsync(
            async session =>
            {
                DateOnly? date = choice.IsOfLatestPlan ? (await session.LatestRunAsync())?.Date : choice.Date;
                return await PurchaseEndpoints.FindAsync(session, date, choice.Supplier, location: null, choice.State);
            },
            cancellation
        );

    public Task<PurchaseOrder> ReadAsync(string number, CancellationToken cancellation) =>
        database.AskAsync(session => PurchaseEndpoints.ReadAsync(session, number), cancellation);

    public async Task<PurchaseOrder> DecideAsync(string number, PurchaseAction action, CancellationToken cancellation)
    {
        silo ??= await LocalSilo.StartAsync(database, terminal, cancellation);
        return await PurchaseEndpoints.DecideAsync(
            number,
            action,
            new(Surroundings.Actor, database.Now),
            database,
            silo.Grains
        );
    }

    public async ValueTask DisposeAsync()
    {
        if (silo is not null)
        {
            await webhook.FlushAsync(database, terminal, CancellationToken.None);
            await silo.DisposeAsync();
        }

        webhook?.Dispose();
        await database.DisposeAsync();
    }
}
