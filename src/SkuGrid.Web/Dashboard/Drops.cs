using Microsoft.JSInterop;
using SkuGrid.Files;
using SkuGrid.Planning;

namespace SkuGrid.Web.Dashboard;

/// <summary>The files dropped on one import page, fetched from <c>drops.js</c> into a temporary folder.</summary>
internal sealed class Drops(IJSRuntime browser)
{
    private const int MostFiles = 20;

    private readonly List<Dropped> files = [];
    private DirectoryInfo? folder;

    public IReadOnlyList<Dropped> Files => files;

    /// <summary>Fetches all that the browser holds. A file replaces an earlier one of its name. Calls must take turns.</summary>
    public async Task FetchAsync(CancellationToken cancellation)
    {
        Offer[] offers = await browser.InvokeAsync<Offer[]>("drops.take", cancellation);
        Offer[] all = [.. offers.Concat(files.Select(file => new Offer(file.Name, file.Size))).DistinctBy(offer => offer.Name)];
        if (all.Length > MostFiles || all.Sum(offer => (double)offer.Size) > ApiLimits.FileBytes)
            throw new InputException("Files", $"at most {MostFiles} of together {ApiLimits.FileBytes >> 30} GB go in one import.");
        foreach ((int index, Offer offer) in offers.Index())
        {
            cancellation.ThrowIfCancellationRequested();

            // A file's own name is only ever a label, and never a path.
            var kept = new Dropped(offer.Name, offer.Size, Path.Combine((folder ??= Directory.CreateTempSubdirectory("skugrid-import-")).FullName, Path.GetRandomFileName()));
            await using (Stream copy = File.Create(kept.Path))
            {
                // Blazor cannot stream an empty file.
                if (offer.Size > 0)
                {
                    await using IJSStreamReference held = await browser.InvokeAsync<IJSStreamReference>("drops.open", cancellation, index);
                    await using Stream source = await held.OpenReadStreamAsync(offer.Size, cancellation);
                    await source.CopyToAsync(copy, cancellation);
                }
            }

            files.FindAll(earlier => earlier.Name == kept.Name).ForEach(Remove);
            files.Add(kept);
        }
    }

    public void Remove(Dropped file)
    {
        files.Remove(file);
        File.Delete(file.Path);
    }

    public void Discard() => folder?.Delete(recursive: true);

    private sealed record Offer(string Name, long Size);
}

internal sealed class Dropped(string name, long size, string path)
{
    public string Name => name;

    public long Size => size;

    public string Path => path;

    /// <summary>The table that the planner says it holds; empty to go by its name.</summary>
    public string Table { get; set; } = "";

    public InputFile AsNamed => InputFile.At(path) with { Name = name };

    public InputFile AsChosen => Table.Length == 0 ? AsNamed : AsNamed with { Table = Table };
}
