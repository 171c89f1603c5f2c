namespace SkuGrid.Inventory.Fresh;

/// <summary>The same shelf on many paths of demand, lot by lot. A lot that has expired keeps what was thrown away.</summary>
internal sealed class Shelves(Rows rows, int lots)
{
    /// <summary>In the order of the schedule's.</summary>
    public Row[] Lots { get; } = rows.Next(lots);

    /// <summary>The demand to serve, and afterwards what was lost of it.</summary>
    public Row Wanted { get; } = rows.Next();

    /// <returns>Whether any demand is lost.</returns>
    public bool ServeOldestFirst(Step step)
    {
        foreach (int lot in step.OnShelf)
        {
            if (!Lots[lot].Serve(Wanted))
                return false;
        }

        return true;
    }

    /// <returns>Whether any demand is lost.</returns>
    public bool ServeFreshestFirst(Step step)
    {
        for (int place = step.OnShelf.Length - 1; place >= 0; place--)
        {
            if (!Lots[step.OnShelf[place]].Serve(Wanted))
                return false;
        }

        return true;
    }
}
