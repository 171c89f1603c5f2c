using Orleans.Concurrency;
using SkuGrid.Grains;
using SkuGrid.Planning.Studies;
using SkuGrid.Storage;

namespace SkuGrid.Web;

/// <param name="Progress">Of the one that was started last.</param>
/// <param name="Latest">The last that came to its end, if any has.</param>
internal sealed record StudyStatus(StudyProgress Progress, FinishedStudy? Latest);

/// <summary>Replays of the stored sales, which run in the background. The kinds are backtest and fill-rates.</summary>
internal static class StudyEndpoints
{
    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("/studies/{kind}", (string kind, Inquiry store, IGrainFactory grains) =>
                StatusAsync(Parsed(kind), store, grains)
            )
            .WithSummary("The progress and the latest result of the study `backtest` or `fill-rates`.");
        api.MapPost("/studies/{kind}", StartAndTellAsync)
            .ProducesProblem(StatusCodes.Status409Conflict)
            .WithSummary("Start a study of the SKUs of a filter. Give {} for all.");
        api.MapPost("/studies/{kind}/cancel", CancelAndTellAsync)
            .WithSummary("Stop a study. The result before it stays.");
    }

    public static async Task<StudyStatus> StatusAsync(StudyKind kind, Inquiry store, IGrainFactory grains)
    {
        // A study stores its result before it ends, so in this order none that has ended is missed.
        Immutable<StudyProgress> progress = await GrainOf(kind, grains).GetProgress();
        return new(progress.Value, await store.ReadAsync(session => session.StudyAsync(kind)));
    }

    public static async Task StartAsync(StudyKind kind, SkuFilter filter, IGrainFactory grains)
    {
        if (!await GrainOf(kind, grains).Start(filter.Checked()))
        {
            throw new RefusalException(
                StatusCodes.Status409Conflict,
                "A replay of other SKUs is running. Wait for it, or cancel it."
            );
        }
    }

    public static Task CancelAsync(StudyKind kind, IGrainFactory grains) => GrainOf(kind, grains).Cancel();

    private static async Task<StudyStatus> StartAndTellAsync(
        string kind,
        SkuFilter filter,
        Inquiry store,
        IGrainFactory grains
    )
    {
        await StartAsync(Parsed(kind), filter, grains);
        return await StatusAsync(Parsed(kind), store, grains);
    }

    private static async Task<StudyStatus> CancelAndTellAsync(string kind, Inquiry store, IGrainFactory grains)
    {
        await CancelAsync(Parsed(kind), grains);
        return await StatusAsync(Parsed(kind), store, grains);
    }

    private static IStudyGrain GrainOf(StudyKind kind, IGrainFactory grains) =>
        grains.GetGrain<IStudyGrain>((long)kind);

    private static StudyKind Parsed(string kind) => InputQuery.ParseChoice<StudyKind>(kind, nameof(kind)) ?? default;
}
