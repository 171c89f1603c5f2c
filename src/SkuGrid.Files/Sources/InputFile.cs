using SkuGrid.Planning.Refusals;

namespace SkuGrid.Files;

/// <summary>A file of the input, on disk or uploaded. It can be opened again and again.</summary>
internal sealed record InputFile(string Name, Func<Stream> Open)
{
    public const int BufferSize = 1 << 16;

    private const string PackedExtension = ".gz";

    /// <summary>The table that the user says it holds, whatever its name.</summary>
    public string? Table { get; init; }

    /// <summary>That, or the name without its extensions, as tables are compared.</summary>
    public string Stem => Column.Normalize(Table ?? Path.GetFileNameWithoutExtension(UnpackedName));

    /// <summary>Its size on disk; 0 for an upload.</summary>
    public long Bytes { get; private init; }

    /// <summary>The same file without its <see cref="ReadingMeter"/>, for a quick look through all of it.</summary>
    public InputFile? Unwatched { get; init; }

    public bool IsWorkbook => ExtensionOf(Name) is ".xlsx" or ".xlsm" or ".xls";

    public bool IsParquet => ExtensionOf(Name) is ".parquet" or ".pq";

    /// <summary>Whether it is of a kind that can hold a table.</summary>
    public bool IsTabular => IsText || IsWorkbook || IsParquet;

    public bool IsPacked => Name.EndsWith(PackedExtension, StringComparison.OrdinalIgnoreCase);

    public bool IsText => ExtensionOf(UnpackedName) is ".csv" or ".tsv" or ".tab" or ".txt" or ".dat" or "";

    // A spreadsheet program leaves a ~$ file beside each workbook that it has open.
    public bool IsHidden => Name.StartsWith('~') || Name.StartsWith('.');

    private string UnpackedName => IsPacked ? Name[..^PackedExtension.Length] : Name;

    public static InputFile At(string path) =>
        new(Path.GetFileName(path), () => OpenShared(path))
        {
            Bytes = new FileInfo(path) is { Exists: true } found ? found.Length : 0,
        };

    public InputException TooLarge(long packed)
    {
        long megabytes = Limits.Unpacked(packed) / Limits.Megabyte;
        return new(
            Name,
            $"it unpacks to more than {megabytes:N0} MB, the limit for a file of its size. Send it as plain CSV."
        );
    }

    /// <summary>The text of the file, unpacked as it is read.</summary>
    public Stream OpenText() => IsPacked ? new UnpackingStream(this, Open()) : Open();

    private static string ExtensionOf(string name) => Path.GetExtension(name).ToLowerInvariant();

    /// <summary>Opens a file in a way that works while a spreadsheet program has it open.</summary>
    private static FileStream OpenShared(string path)
    {
        try
        {
            return new(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite,
                BufferSize,
                FileOptions.SequentialScan
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(Path.GetFileName(path), $"the file cannot be read. {error.Message}");
        }
    }
}
