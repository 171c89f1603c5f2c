using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Reports;

namespace SkuGrid.Storage;

/// <summary>Which SKUs are meant. Whatever is null or false does not narrow it.</summary>
/// <param name="Search">Part of the product's name, of its code, or of its code at its location as in "A at North".</param>
/// <param name="Location">A location's whole code.</param>
/// <param name="Group">A group's path; its subgroups are included.</param>
/// <param name="Supplier">A supplier's whole name.</param>
/// <param name="Active">Whether the SKU is active.</param>
/// <param name="Class">A, B or C, by the latest plan.</param>
/// <param name="Dead">Whether only SKUs with dead stock are meant.</param>
internal sealed record SkuFilter(
    string? Search = null,
    string? Location = null,
    string? Group = null,
    string? Supplier = null,
    bool? Active = null,
    string? Class = null,
    bool Dead = false
)
{
    /// <summary>Throws if a user has given what no store can look for.</summary>
    public SkuFilter Checked()
    {
        OptionChecks.RefuseNul(Search, "search");
        OptionChecks.RefuseNul(Location, "location");
        OptionChecks.RefuseNul(Group, "group");
        OptionChecks.RefuseNul(Supplier, "supplier");
        if (Class is not null && !AbcClasses.Names.Contains(Class))
            throw new InputException("class", $"choose from {string.Join(", ", AbcClasses.Names)}.");

        return this;
    }

    /// <summary>Its conditions on the table skus as <c>s</c>. Only <see cref="Dead"/> also needs orders as <c>o</c>.</summary>
    public Conditions ToConditions()
    {
        var where = new Conditions();
        AddPlaceTo(where);
        where.Equal("s.active", Active);
        if (!string.IsNullOrEmpty(Search))
            where.Add(TextSearch.Condition(Search, where));

        if (Dead)
            where.Add("o.dead IS NOT NULL");

        return where;
    }

    /// <summary>Only the location, supplier, group and class, which the table stock_sums has too.</summary>
    public void AddPlaceTo(Conditions where)
    {
        where.Equal("s.location", Location);
        where.Equal("s.supplier", Supplier);
        where.Equal("s.class", Class);
        if (string.IsNullOrEmpty(Group))
            return;

        string prefix = where.Parameter(Group.TrimEnd('/') + "/");
        where.Add($"SUBSTR(s.group_path || '/', 1, LENGTH({prefix})) = {prefix}");
    }
}
