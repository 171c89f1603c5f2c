namespace SkuGrid.Planning.Items;

/// <summary>The days of the week on which a supplier takes orders.</summary>
[Flags]
internal enum OrderDays
{
    Any = 0,
    Mon = 1,
    Tue = 2,
    Wed = 4,
    Thu = 8,
    Fri = 16,
    Sat = 32,
    Sun = 64,
}
