using System.Diagnostics;

namespace SkuGrid.Tables;

internal static class Program
{
    private static int Main(string[] names)
    {
        if (names.Except(PublishedTable.All.Select(table => table.Name)).Any())
        {
            Console.Error.WriteLine($"Name no table, for all, or some of: {string.Join(", ", PublishedTable.All.Select(table => table.Name))}.");
            return 2;
        }

        List<string> summary = [];
        int failed = 0;
        foreach (PublishedTable table in PublishedTable.All.Where(table => names.Length == 0 || names.Contains(table.Name)))
        {
            var clock = Stopwatch.StartNew();
            Figure[] figures = table.Recompute();
            Console.WriteLine($"\n## {table.Name}\n\n{"Case",-52} {"Figure",-26} {"Published",10} {"SkuGrid",10}");
            foreach (Figure each in figures)
                Console.WriteLine($"{each.Case,-52} {each.Name,-26} {each.Published,10:0.####} {each.Ours,10:0.####}{(each.Agrees ? "" : each.Fails ? "  DIFFERS" : $"  known: {each.Known}")}");
            summary.Add($"\n{table.Name}, {clock.Elapsed.TotalSeconds:F1} s");
            summary.AddRange(figures.GroupBy(each => (each.Name, each.Rule.Text)).Select(same =>
                $"  {same.Key.Name,-26} {same.Count(each => each.Agrees),4} of {same.Count(),-4} {same.Key.Text,-34} {same.Min(each => each.Gap),9:+0.####;-0.####;0} to {same.Max(each => each.Gap):+0.####;-0.####;0}"
                + $", mean {same.Average(each => each.Gap):+0.###;-0.###;0}{(same.First().Rule.Relative ? " (%)" : "")}{(same.Count(each => each.Fails) is > 0 and var count ? $"; {count} DIFFER" : "")}"));
            failed += figures.Count(each => each.Fails);
        }

        Console.WriteLine($"\n## Summary\n{string.Join('\n', summary)}\n\n{failed} figure(s) differ for no known reason.");
        return failed == 0 ? 0 : 1;
    }
}
