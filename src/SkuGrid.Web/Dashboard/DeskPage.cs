using Microsoft.AspNetCore.Components;
using Microsoft.Extensions.Logging;
using SkuGrid.Planning.Refusals;
using SkuGrid.Storage;

namespace SkuGrid.Web.Dashboard;

/// <summary>
/// A page that loads whenever its address changes, and shows what goes wrong in words. Razor needs it to be public.
/// </summary>
public abstract class DeskPage : ComponentBase, IDisposable
{
    private static readonly TimeSpan WatchInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ConfirmationTime = TimeSpan.FromSeconds(6);
    private static readonly TimeSpan WarningTime = TimeSpan.FromSeconds(30);

    private readonly CancellationTokenSource leaving = new();
    private readonly SemaphoreSlim loadTurns = new(1);
    private readonly SemaphoreSlim changeTurns = new(1);
    private Task<bool> latestChange = Task.FromResult(true);

    [Inject]
    internal Desk Desk { get; set; } = default!;

    [Inject]
    internal Database Database { get; set; } = default!;

    [Inject]
    internal IGrainFactory Grains { get; set; } = default!;

    [Inject]
    internal NavigationManager Navigation { get; set; } = default!;

    [Inject]
    internal ShopText Shop { get; set; } = default!;

    internal bool Loaded { get; private set; }

    internal bool Busy { get; private set; }

    internal bool CanWrite { get; private set; }

    internal IReadOnlyList<string> Errors { get; set; } = [];

    /// <summary>What the last change came to, if it succeeded.</summary>
    internal string Confirmation { get; private set; } = "";

    /// <summary>Whether that has been shown for long enough. It stays for a screen reader.</summary>
    internal bool ConfirmationFaded { get; private set; }

    internal CancellationToken Leaving => leaving.Token;

    internal Inquiry Store => new(Database, Leaving);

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
    internal Task<T> ReadAsync<T>(Func<Session, Task<T>> read) => Task.Run(() => Store.ReadAsync(read));

    internal Task<SkuRow> FindSkuAsync(string sku, string? location) =>
        Task.Run(() => SkuEndpoints.FindAsync(Store, sku, location));

    /// <summary>Loads take turns, so that a slow one cannot overwrite a later one.</summary>
    internal Task<bool> ReloadAsync()
    {
        return TryInTurnAsync(loadTurns, LoadAndMarkAsync);

        async Task LoadAndMarkAsync()
        {
            await Desk.RequireAsync(Role.Viewer);
            await ReadAsync(Shop.LoadAsync);
            await LoadAsync();
            Loaded = true;
        }
    }

    /// <summary>The work begins at once, before the planner can leave or cancel, so it must check the sign-in itself.</summary>
    /// <returns>Whether the work succeeded. If not, <see cref="Errors"/> says why.</returns>
    internal async Task<bool> TryAsync(Func<Task> work)
    {
        Busy = true;
        Errors = [];
        try
        {
            await work();
        }
        catch (Exception error)
        {
            Errors = Explain(error);
        }

        Busy = false;

        // The work may have been begun by a part of the page, which would only draw itself again.
        StateHasChanged();
        return Errors.Count == 0;
    }

    // A turn that had to wait begins on another thread than the page's, where it must not touch what is being drawn.
    internal Task<bool> TryInTurnAsync(SemaphoreSlim turns, Func<Task> work) =>
        turns.InTurnAsync(async () =>
        {
            bool succeeded = false;
            await InvokeAsync(async () => succeeded = await TryAsync(work));
            return succeeded;
        });

    /// <summary>Changes take turns, so that they are stored in the order typed.</summary>
    /// <param name="change">Stores it, and gives what to say then.</param>
    /// <param name="show">Brings the page up to date.</param>
    internal Task<bool> ChangeAsync(Func<Task<Outcome>> change, Func<Task> show)
    {
        latestChange = TryInTurnAsync(changeTurns, StoreAndShowAsync);
        return latestChange;

        async Task StoreAndShowAsync()
        {
            Confirmation = "";
            Outcome outcome = await change();
            await show();
            Confirm(outcome.Done, outcome.Warnings);
        }
    }

    /// <summary>The same for a change that is taken in as input.</summary>
    internal Task<bool> ChangeAsync(Func<Task<Taken>> change, Func<Task> show, string done) =>
        ChangeAsync(async () => new Outcome(done, (await change()).Warnings), show);

    /// <returns>False if a change was still under way, and was refused.</returns>
    internal async Task<bool> SavedAsync() => latestChange.IsCompleted || await latestChange;

    /// <summary>Does something every second while the page is open. A fault waits for the next round.</summary>
    internal void Watch(Func<Task> look) => _ = InvokeAsync(() => WatchAsync(look));

    /// <summary>This page's address, at another page of its list.</summary>
    internal string AddressOfPage(int number) => AddressWith(new() { ["page"] = number });

    /// <summary>This page's address, at the start of its list in another order.</summary>
    internal string AddressSortedBy(string sort) => AddressWith(new() { ["sort"] = sort, ["page"] = null });

    /// <summary>Goes to the start of the list under these filters. An empty one is dropped from the address.</summary>
    internal void ApplyFilters(Dictionary<string, string> filters)
    {
        Dictionary<string, object?> query = [];
        foreach ((string name, string value) in filters)
            query[name] = value.Length == 0 ? null : value;
        query["page"] = null;
        Navigation.NavigateTo(AddressWith(query));
    }

    /// <inheritdoc/>
    protected override async Task OnParametersSetAsync()
    {
        CanWrite = await Desk.CanWriteAsync();
        await ReloadAsync();
    }

    /// <summary>This page's address with some of its query changed. Null drops a parameter.</summary>
    private string AddressWith(Dictionary<string, object?> changes) => Navigation.GetUriWithQueryParameters(changes);

    private IReadOnlyList<string> Explain(Exception error)
    {
        if (error is InputException input)
            return [.. input.Problems.Select(Show.Problem)];

        ProblemSummary problem = Problems.Describe(error);
        if (!leaving.IsCancellationRequested)
            Problems.Log(Logger, problem, error);
        return [problem.Detail];
    }

    private async Task WatchAsync(Func<Task> look)
    {
        using var timer = new PeriodicTimer(WatchInterval);
        IReadOnlyList<string> ownErrors = [];
        while (await timer.WaitForNextTickAsync() && !leaving.IsCancellationRequested)
        {
            try
            {
                await Desk.RequireAsync(Role.Viewer);
                await look();

                // A good round clears the errors of a failed round, and leaves those of the planner's own actions.
                if (ReferenceEquals(Errors, ownErrors))
                    Errors = [];
            }
            catch (Exception error)
            {
                ownErrors = Explain(error);
                Errors = ownErrors;
            }

            StateHasChanged();
        }
    }

    private void Confirm(string done, IReadOnlyList<string> warnings)
    {
        Confirmation = string.Join(' ', [done, .. warnings]);
        ConfirmationFaded = false;
        _ = FadeAsync(Confirmation, warnings.Count > 0 ? WarningTime : ConfirmationTime);
    }

    private async Task FadeAsync(string confirmation, TimeSpan after)
    {
        await Task.Delay(after, CancellationToken.None);
        if (Confirmation == confirmation)
            ConfirmationFaded = true;
        StateHasChanged();
    }

    /// <summary>What a change has come to, in words.</summary>
    internal sealed record Outcome(string Done, IReadOnlyList<string> Warnings);
}
