using Microsoft.JSInterop;
using SkuGrid.Planning.Refusals;

namespace SkuGrid.Web.Dashboard;

/// <summary>The files dropped on one import page, fetched from <c>drops.js</c> into a temporary folder.</summary>
internal sealed class Drops(IJSRuntime browser)
{
    private const int MostFiles = 20;

    private readonly List<DroppedFile> files = [];
    private DirectoryInfo? folder;

    public IReadOnlyList<DroppedFile> Files => files;

    /// <summary>
    /// Fetches all that the browser holds. A file replaces an earlier one of its name. Calls must take turns.
    /// </summary>
    public async Task FetchAsync(CancellationToken cancellation)
    {
        Offer[] offers = await browser.InvokeAsync<Offer[]>("drops.take", cancellation);
        CheckLimits(offers);
        foreach ((int index, Offer offer) in offers.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            var file = new DroppedFile(offer.Name, offer.Size, NewPath());
            await CopyFromBrowserAsync(index, file, cancellation);

            foreach (DroppedFile replaced in files.FindAll(earlier => earlier.Name == file.Name))
                Remove(replaced);
            files.Add(file);
        }
    }

    public void Remove(DroppedFile file)
    {
        files.Remove(file);
        File.Delete(file.Path);
    }

    public void Discard() => folder?.Delete(recursive: true);

    private void CheckLimits(Offer[] offers)
    {
        IEnumerable<Offer> alreadyHere = files.Select(file => new Offer(file.Name, file.Size));
        Offer[] all = [.. offers.Concat(alreadyHere).DistinctBy(offer => offer.Name)];
        double bytes = all.Sum(offer => (double)offer.Size);
        if (all.Length > MostFiles || bytes > ApiLimits.FileBytes)
        {
            const long gigabytes = ApiLimits.FileBytes / ApiLimits.Gigabyte;
            throw new InputException("Files", $"at most {MostFiles} of together {gigabytes} GB go in one import.");
        }
    }

    // A file's own name is only ever a label, and never a path.
    private string NewPath()
    {
        folder ??= Directory.CreateTempSubdirectory("skugrid-import-");
        return Path.Combine(folder.FullName, Path.GetRandomFileName());
    }

    private async Task CopyFromBrowserAsync(int index, DroppedFile file, CancellationToken cancellation)
    {
        await using Stream copy = File.Create(file.Path);

        // Blazor cannot stream an empty file.
        if (file.Size <= 0)
            return;

        await using IJSStreamReference held = await browser.InvokeAsync<IJSStreamReference>(
            "drops.open",
            cancellation,
            index
        );
        await using Stream source = await held.OpenReadStreamAsync(file.Size, cancellation);
        await source.CopyToAsync(copy, cancellation);
    }

    /// <summary>A file that waits in the browser.</summary>
    private sealed record Offer(string Name, long Size);
}
