using SkuGrid.Storage;
using SkuGrid.Web.Dashboard.Parts;

namespace SkuGrid.Web.Dashboard;

/// <summary>The one choice by which an address asks for active or inactive products, or for dead stock.</summary>
internal static class ProductKinds
{
    private const string Active = "active";
    private const string Inactive = "inactive";
    private const string Dead = "dead";

    public static readonly FieldOption[] Options =
    [
        new("", "All"),
        new(Active, "Active"),
        new(Inactive, "Inactive"),
        new(Dead, "Dead stock"),
    ];

    public static SkuFilter Narrow(SkuFilter filter, string? kind) =>
        kind switch
        {
            Active => filter with { Active = true },
            Inactive => filter with { Active = false },
            Dead => filter with { Dead = true },
            _ => filter,
        };

    public static string? NameOf(SkuFilter filter) =>
        filter switch
        {
            { Dead: true } => Dead,
            { Active: true } => Active,
            { Active: false } => Inactive,
            _ => null,
        };
}
