using System.Diagnostics;

namespace SkuGrid.Tables;

internal static class Program
{
    private const int AllAgree = 0;
    private const int SomeDiffer = 1;
    private const int BadArguments = 2;

    private static int Main(string[] names)
    {
        string[] known = [.. PublishedTable.All.Select(table => table.Name)];
        if (names.Except(known).Any())
        {
            Console.Error.WriteLine($"Name no table, for all, or some of: {string.Join(", ", known)}.");
            return BadArguments;
        }

        List<string> summary = [];
        int failed = 0;
        foreach (PublishedTable table in PublishedTable.All)
        {
            if (names.Length > 0 && !names.Contains(table.Name))
                continue;

            var clock = Stopwatch.StartNew();
            Figure[] figures = table.Recompute();
            PrintTable(table.Name, figures);
            summary.Add($"\n{table.Name}, {clock.Elapsed.TotalSeconds:F1} s");
            summary.AddRange(Summarise(figures));
            failed += figures.Count(figure => figure.Fails);
        }

        Console.WriteLine($"\n## Summary\n{string.Join('\n', summary)}");
        Console.WriteLine($"\n{failed} figure(s) differ for no known reason.");
        return failed == 0 ? AllAgree : SomeDiffer;
    }

    private static void PrintTable(string name, Figure[] figures)
    {
        Console.WriteLine($"\n## {name}\n\n{"Case", -52} {"Figure", -26} {"Published", 10} {"SkuGrid", 10}");
        foreach (Figure figure in figures)
        {
            string numbers = $"{figure.Published, 10:0.####} {figure.Ours, 10:0.####}";
            Console.WriteLine($"{figure.Case, -52} {figure.Name, -26} {numbers}{Verdict(figure)}");
        }
    }

    private static string Verdict(Figure figure)
    {
        if (figure.Agrees)
            return "";
        return figure.Fails ? "  DIFFERS" : $"  known: {figure.Known}";
    }

    /// <summary>One line for all the figures that share a name and a rule.</summary>
    private static IEnumerable<string> Summarise(Figure[] figures) =>
        figures.GroupBy(figure => (figure.Name, figure.Rule.Text)).Select(alike => SummaryLine([.. alike]));

    private static string SummaryLine(Figure[] alike)
    {
        Figure first = alike[0];
        double[] gaps = [.. alike.Select(figure => figure.Gap)];
        int agreeing = alike.Count(figure => figure.Agrees);
        int failing = alike.Count(figure => figure.Fails);

        string tally = $"{first.Name, -26} {agreeing, 4} of {alike.Length, -4} {first.Rule.Text, -34}";
        string range = $"{gaps.Min(), 9:+0.####;-0.####;0} to {gaps.Max():+0.####;-0.####;0}";
        string unit = first.Rule.Relative ? " (%)" : "";
        string failures = failing > 0 ? $"; {failing} DIFFER" : "";
        return $"  {tally} {range}, mean {gaps.Average():+0.###;-0.###;0}{unit}{failures}";
    }
}
