using Orleans.Storage;
using SkuGrid.Storage;

namespace SkuGrid.Tests.Storage;

public sealed class SkuStorageTests(Postgres postgres) : IDisposable
{
    private const int RivalsPerGrain = 4;

    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_two_providers_take_turns_on_the_same_rows(bool onPostgres)
    {
        const string Versions = "SELECT version FROM grain_state WHERE state_name = 'sku'";
        string folder = work.Generated(150, 20);
        string store = onPostgres ? postgres.NewStore() : work.PathOf("mixed.db");
        string[] providers = ["adonet", "batched", "adonet"];
        foreach ((int day, string provider) in providers.Index())
        {
            string expected = await work.Plan(folder).Output();
            string actual = await work.Plan(folder, "--store", store, "--sku-storage", provider).Output();
            Assert.Equal(expected, actual);
            folder = work.Folder(("sales.csv", $"date,sku,location,quantity\n2025-12-0{day + 1},P00001,S001,7\n"));
        }

        List<int> versions = await Workspace.WithStore(store, session =>
            session.QueryAsync(Versions, row => row.GetInt32(0))
        );
        Assert.Equal(Enumerable.Repeat(3, 150), versions);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Of_the_activations_that_read_one_version_only_one_may_write_and_the_rest_of_the_batch_is_kept(
        bool onPostgres
    )
    {
        await using Database database = Database.At(onPostgres ? postgres.NewStore() : work.Store);
        await database.OpenAsync(asNode: false, Workspace.Cancellation);
        using var one = new BatchedStorage(database);
        using var other = new BatchedStorage(database);
        GrainId[] grains = [.. Enumerable.Range(0, 50).Select(i => GrainId.Create("sku", $"k\"'{{é,{i}"))];

        for (int round = 0; round < 2; round++)
        {
            Rival[] rivals = await ReadAsRivals(one, grains, firstMark: RivalsPerGrain * round);
            Exception[] errors = await Task.WhenAll(
                rivals.Select(rival => TryWrite(rival.Mark % 2 == 0 ? one : other, rival))
            );

            IEnumerable<Exception> refusals = errors.Where(error => error is not null);
            Assert.All(refusals, error => Assert.IsType<InconsistentStateException>(error));
            Rival[] winners = [.. rivals.Where((_, i) => errors[i] is null)];
            foreach (GrainId grain in grains)
            {
                Rival winner = Assert.Single(winners, rival => rival.Grain == grain);
                GrainState<Payload> stored = await Read(one, grain);
                Assert.Equal([winner.Mark], stored.State.Bytes);
            }
        }
    }

    private static Task<Rival[]> ReadAsRivals(BatchedStorage storage, GrainId[] grains, int firstMark) =>
        Task.WhenAll(
            from grain in grains
            from mark in Enumerable.Range(firstMark, RivalsPerGrain)
            select Task.Run(async () => new Rival(grain, (byte)mark, await Read(storage, grain)))
        );

    private static async Task<GrainState<Payload>> Read(BatchedStorage storage, GrainId grain)
    {
        var state = new GrainState<Payload>();
        await storage.ReadStateAsync(BatchedStorage.StateName, grain, state);
        return state;
    }

    private static async Task<Exception> TryWrite(BatchedStorage storage, Rival rival)
    {
        rival.Seen.State.Bytes = [rival.Mark];
        return await Record.ExceptionAsync(() =>
            storage.WriteStateAsync(BatchedStorage.StateName, rival.Grain, rival.Seen)
        );
    }

    /// <summary>An activation of a grain, with the byte that it will write and the state that it read.</summary>
    private sealed record Rival(GrainId Grain, byte Mark, GrainState<Payload> Seen);
}
