namespace SkuGrid.Web;

/// <summary>A request that is refused with a status other than 400.</summary>
internal sealed class RefusalException(int status, string message) : Exception(message)
{
    public int Status => status;
}
