using Microsoft.AspNetCore.Components;
using Microsoft.Extensions.Logging;
using SkuGrid.Planning;
using SkuGrid.Storage;

namespace SkuGrid.Web.Dashboard;

/// <summary>A page that loads whenever its address changes, and shows what goes wrong in words. Razor needs it to be public.</summary>
public abstract partial class DeskPage : ComponentBase, IDisposable
{
    private readonly CancellationTokenSource leaving = new();
    private readonly SemaphoreSlim loads = new(1), changes = new(1);
    private Task<bool> latestChange = Task.FromResult(true);

    [Inject]
    internal Desk Desk { get; set; } = default!;

    [Inject]
    internal Database Database { get; set; } = default!;

    [Inject]
    internal IGrainFactory Grains { get; set; } = default!;

    [Inject]
    internal NavigationManager Navigation { get; set; } = default!;

    internal bool Loaded { get; private set; }

    internal bool Busy { get; private set; }

    internal bool CanWrite { get; private set; }

    internal IReadOnlyList<string> Errors { get; set; } = [];

    /// <summary>What the last change came to, if it succeeded.</summary>
    internal string Said { get; private set; } = "";

    /// <summary>Whether that has been shown for long enough. It stays for a screen reader.</summary>
    internal bool Faded { get; private set; }

    internal CancellationToken Leaving => leaving.Token;

    [Inject]
    private ILogger<DeskPage> Logger { get; set; } = default!;

    /// <inheritdoc/>
    public void Dispose()
    {
        leaving.Cancel();
        GC.SuppressFinalize(this);
    }

    internal abstract Task LoadAsync();

    // SQLite answers on the caller's thread, which here is the one that draws the page.
    internal Task<T> ReadAsync<T>(Func<Session, Task<T>> read) => Task.Run(() => Database.ReadAsync(read));

    /// <summary>Loads take turns, so that a slow one cannot overwrite a later one.</summary>
    internal Task<bool> ReloadAsync() => TryInTurnAsync(loads, async () =>
    {
        await LoadAsync();
        Loaded = true;
    });

    /// <returns>Whether the work succeeded. If not, <see cref="Errors"/> says why.</returns>
    internal async Task<bool> TryAsync(Func<Task> work)
    {
        (Busy, Errors) = (true, []);
        try
        {
            await work();
        }
        catch (Exception error)
        {
            Errors = Words(error);
        }

        Busy = false;
        return Errors.Count == 0;
    }

    // A turn that had to wait begins on another thread than the page's, where it must not touch what is being drawn.
    internal Task<bool> TryInTurnAsync(SemaphoreSlim turns, Func<Task> work) => turns.InTurnAsync(async () =>
    {
        bool succeeded = false;
        await InvokeAsync(async () => succeeded = await TryAsync(work));
        return succeeded;
    });

    /// <summary>Changes take turns, so that they are stored in the order typed.</summary>
    /// <param name="change">Stores it.</param>
    /// <param name="show">Brings the page up to date.</param>
    /// <param name="done">What to say then.</param>
    internal Task<bool> ChangeAsync(Func<Task<Taken>> change, Func<Task> show, string done) => latestChange = TryInTurnAsync(changes, async () =>
    {
        Said = "";
        Taken taken = await change();
        await show();
        (Said, Faded) = (string.Join(' ', [done, .. taken.Warnings]), false);
        _ = FadeAsync(Said, TimeSpan.FromSeconds(taken.Warnings.Count > 0 ? 30 : 6));
    });

    /// <returns>False if a change was still under way, and was refused.</returns>
    internal async Task<bool> SavedAsync() => latestChange.IsCompleted || await latestChange;

    internal IReadOnlyList<string> Words(Exception error)
    {
        if (error is not InputException && Problems.Describe(error).Status == StatusCodes.Status500InternalServerError)
            LogFault(Logger, error);
        return error is InputException input ? [.. input.Problems.Select(Show.Problem)] : [Problems.Describe(error).Detail];
    }

    /// <summary>Does something every second while the page is open. A fault waits for the next round.</summary>
    internal void Watch(Func<Task> look) => _ = InvokeAsync(async () =>
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        for (IReadOnlyList<string> own = []; await timer.WaitForNextTickAsync() && !leaving.IsCancellationRequested; StateHasChanged())
        {
            try
            {
                await look();
                Errors = Errors == own ? [] : Errors;
            }
            catch (Exception error)
            {
                Errors = own = Words(error);
            }
        }
    });

    /// <summary>This page's address with some of its query changed. Null drops a parameter.</summary>
    internal string With(params (string Name, string? Value)[] changes) =>
        Navigation.GetUriWithQueryParameters(changes.ToDictionary(change => change.Name, change => (object?)change.Value));

    /// <inheritdoc/>
    protected override async Task OnParametersSetAsync()
    {
        CanWrite = await Desk.CanWriteAsync();
        await ReloadAsync();
    }

    [LoggerMessage(LogLevel.Error, "A page failed.")]
    private static partial void LogFault(ILogger logger, Exception error);

    private async Task FadeAsync(string said, TimeSpan after)
    {
        await Task.Delay(after, CancellationToken.None);
        Faded |= Said == said;
        StateHasChanged();
    }
}
