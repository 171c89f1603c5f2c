using Orleans.Storage;
using SkuGrid.Storage;

namespace SkuGrid.Tests.Storage;

public sealed class SkuStorageTests(Postgres postgres) : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_two_providers_take_turns_on_the_same_rows(bool onPostgres)
    {
        (string folder, string store) = (work.Generated(150, 20), onPostgres ? postgres.NewStore() : work.PathOf("mixed.db"));
        foreach ((int day, string provider) in new[] { "adonet", "batched", "adonet" }.Index())
        {
            Assert.Equal((await work.Plan(folder)).Succeeded().Output, (await work.Plan(folder, "--store", store, "--sku-storage", provider)).Succeeded().Output);
            folder = work.Folder(("sales.csv", $"date,sku,location,quantity\n2025-12-0{day + 1},P00001,S001,7\n"));
        }

        Assert.Equal(
            Enumerable.Repeat(3, 150),
            await Workspace.WithStore(store, session => session.QueryAsync("SELECT version FROM grain_state WHERE state_name = 'sku'", row => row.GetInt32(0))));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Of_the_activations_that_read_one_version_only_one_may_write_and_the_rest_of_the_batch_is_kept(bool onPostgres)
    {
        await using Database database = Database.At(onPostgres ? postgres.NewStore() : work.Store);
        await database.OpenAsync(asNode: false, Workspace.Cancellation);
        using BatchedStorage one = new(database), other = new(database);
        GrainId[] grains = [.. Enumerable.Range(0, 50).Select(i => GrainId.Create("sku", $"k\"'{{é,{i}"))];
        async Task<GrainState<Payload>> Read(GrainId grain)
        {
            var state = new GrainState<Payload>();
            await one.ReadStateAsync(BatchedStorage.StateName, grain, state);
            return state;
        }

        for (int round = 0; round < 2; round++)
        {
            var rivals = await Task.WhenAll(from grain in grains from rival in Enumerable.Range(0, 4) select Task.Run(async () => (grain, Mark: (byte)(4 * round + rival), State: await Read(grain))));
            Exception[] errors = await Task.WhenAll(rivals.Select(async each =>
            {
                each.State.State.Bytes = [each.Mark];
                return await Record.ExceptionAsync(() => (each.Mark % 2 == 0 ? one : other).WriteStateAsync(BatchedStorage.StateName, each.grain, each.State));
            }));

            Assert.All(errors.Where(error => error is not null), error => Assert.IsType<InconsistentStateException>(error));
            foreach (GrainId grain in grains)
                Assert.Equal([Assert.Single(rivals.Where((each, i) => each.grain == grain && errors[i] is null)).Mark], (await Read(grain)).State.Bytes);
        }
    }
}
