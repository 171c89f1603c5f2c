using SkuGrid.Files;
using SkuGrid.Planning.Purchasing;
using SkuGrid.Planning.Refusals;

namespace SkuGrid.Cli;

/// <summary>A folder that takes a file of each kind for each purchase order.</summary>
internal sealed class PurchaseFolder(string path, DocumentFormat[] formats)
{
    /// <summary>Makes the folder, and refuses before any work is done if it cannot be written.</summary>
    public static PurchaseFolder Open(string path, DocumentFormat? format, string option)
    {
        try
        {
            Directory.CreateDirectory(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(option, $"'{path}' is no folder, and cannot be made one.");
        }

        OutputFile.Check(Path.Combine(path, "PO"), option);
        return new(path, format is { } one ? [one] : Enum.GetValues<DocumentFormat>());
    }

    public void Write(IEnumerable<PurchaseOrder> orders)
    {
        foreach (PurchaseOrder order in orders)
        {
            foreach (DocumentFormat format in formats)
            {
                string file = Path.Combine(path, PurchaseOrderFile.NameOf(order, format));
                OutputFile.Write(file, stream => PurchaseOrderFile.Write(stream, order, format));
            }
        }
    }

    /// <summary>A replan may have dropped an order whose file is still there, and could be sent.</summary>
    /// <param name="date">The period's first date.</param>
    /// <param name="orders">All of that period.</param>
    public IEnumerable<string> WarnOfStale(DateOnly date, IEnumerable<PurchaseOrder> orders)
    {
        string[] stale =
        [
            .. Directory
                .EnumerateFiles(path, FormattableString.Invariant($"PO-{date:yyyyMMdd}-*"))
                .Select(Path.GetFileNameWithoutExtension)
                .OfType<string>()
                .Except(orders.Select(order => order.Number))
                .Order(StringComparer.Ordinal),
        ];
        if (stale.Length > 0)
            yield return $"{path} still has files of {string.Join(", ", stale)}, which this plan does not order. Do not send them.";
    }
}
