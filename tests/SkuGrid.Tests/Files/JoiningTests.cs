using CsCheck;
using SkuGrid.Files;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Refusals;
using static SkuGrid.Tests.SteadyShop;

namespace SkuGrid.Tests.Files;

/// <summary>Several files of one table, and rows that come twice.</summary>
public sealed class JoiningTests : IDisposable
{
    private const string Totals = "date,sku,quantity\n";
    private const string Lines = "date,receipt,sku,quantity\n";

    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData(28, 28)]
    [InlineData(30, 20)]
    [InlineData(Days, 0)]
    public void Files_of_totals_count_each_day_once(int firstEnds, int secondBegins)
    {
        Input input = Read(
            ("a.csv", Totals + Rows("{0},A,{1}", 0, firstEnds)),
            ("b.csv", Totals + Rows("{0},A,{1}", secondBegins))
        );
        Assert.Equal(Total(), Sold(input));
    }

    [Fact]
    public void Till_lines_in_any_order_and_cut_into_overlapping_files_sum_to_the_same_days()
    {
        Gen.Int.ForAll(60, seed =>
        {
            var random = new Random(seed);
            var lines = Enumerable
                .Range(0, 400)
                .Select(number => (Day: number / 20, Number: number, Sku: random.Next(4), Units: random.Next(1, 4)))
                .ToArray();
            string File(Range part) =>
                Lines
                + string.Concat(
                    lines[part]
                        .OrderBy(_ => random.Next())
                        .Select(line =>
                            $"{Iso(line.Day)} {line.Number % 20:00}:30,R{line.Number},S{line.Sku},{line.Units}\n"
                        )
                );

            // They share no line, or all from one day into another.
            int cut = random.Next(100, 300);
            int overlap = random.Next(2) * random.Next(40, 90);
            Input input = Read(("one.csv", File(..(cut + overlap))), ("two.csv", File(cut..)));

            var expected = lines
                .GroupBy(line => ($"S{line.Sku}", First.AddDays(line.Day)))
                .Select(day => (day.Key, (double)day.Sum(line => line.Units)));
            var read = input.Sales.SelectMany(sku =>
                sku.Value.Select(entry => ((sku.Key.Sku, entry.Date), entry.Sold))
            );
            Assert.Equal(expected.Order(), read.Order());
        });
    }

    [Fact]
    public void The_lines_of_two_tills_add_up()
    {
        Input input = Read(
            ("till1.csv", Lines + Rows("{0} 10:00,A{2},A,{1}")),
            ("till2.csv", Lines + Rows("{0} 11:00,B{2},A,{1}"))
        );
        Assert.Equal(2 * Total(), Sold(input));
    }

    [Theory]
    [InlineData(
        "sales",
        "date,sku,quantity\n2025-03-03,A,1\n2025-03-04,A,1\n",
        "date,sku,quantity\n2025-03-03,A,3\n2025-03-04,A,4\n",
        9,
        7
    )]
    [InlineData("stock", "sku,on_hand\nA,2\n", "sku,on_hand\nA,7\n", 9, 7)]
    public void Files_that_disagree_are_refused_until_the_user_says_how_they_go_together(
        string table,
        string one,
        string other,
        double added,
        double newest
    )
    {
        string folder = work.Folder(($"{table} 1.csv", one), ($"{table} 2.csv", other));
        double Units(Overlap? overlap)
        {
            Input input = Workspace.Read(folder, new() { Today = Next, Overlap = overlap });
            return Sold(input) + input.Counts.Values.Sum();
        }

        Assert.Contains("--overlap", Assert.Throws<InputException>(() => Units(null)).Message);
        Assert.Equal((added, newest), (Units(Overlap.Add), Units(Overlap.Newest)));
    }

    [Fact]
    public void Channels_that_are_added_up_still_count_a_copy_once_and_must_end_together()
    {
        string shop = Totals + Rows("{0},A,{1}");
        string folder = work.Folder(
            ("shop1.csv", shop),
            ("shop2.csv", shop),
            ("web.csv", Totals + Rows("{0},A,1", 0, Days - 4))
        );
        Input input = Workspace.Read(folder, new() { Today = Next, Overlap = Overlap.Add });
        Assert.Equal(Total() + Days - 4, Sold(input));
        Assert.Contains("web.csv ends 4 day(s) before", input.Warnings[0]);
    }

    [Fact]
    public void Of_two_dated_counts_the_later_holds()
    {
        Input input = Read(
            ("stock 2025-03-10.csv", "sku,on_hand\nA,2\n"),
            ("stock 2025-03-03.csv", "sku,on_hand\nA,7\nB,1\n")
        );
        Assert.Equal([2], input.Counts.Values);
        Assert.Contains("stock 2025-03-03.csv was not used", input.Warnings.Single());
    }

    [Fact]
    public async Task The_weeks_between_two_files_are_unknown_and_not_without_sales()
    {
        string folder = work.Folder(
            ("a.csv", Totals + Rows("{0},A,{1}", 0, 21)),
            ("b.csv", Totals + Rows("{0},A,{1}", 50))
        );
        Outcome plan = await work.Plan(folder, "--lead-time", "2");
        Assert.Equal(10, plan.Number("forecast"), 0.7);
        Assert.Contains("no file has the days between 2025-03-23 and 2025-04-22", plan.Errors);
    }

    [Theory]
    [InlineData(Lines, "{0} 10:00:00,R{2},A,{1}")]
    [InlineData(Totals, "{0},A,{1}")]
    public void A_run_of_repeated_rows_counts_once_with_a_warning(string header, string row)
    {
        Input input = Read(("sales.csv", header + Rows(row) + Rows(row, from: Days - 14)));
        Assert.Equal(Total(), Sold(input));
        Assert.Contains("14 row(s) in sales.csv, from line 58, that repeat", input.Warnings.Single());
    }

    [Fact]
    public void A_receipt_with_each_product_scanned_twice_counts_in_full()
    {
        string basket = string.Concat(Enumerable.Range(0, 12).Select(sku => $"{Iso(0)} 10:00,R1,S{sku},1\n"));
        Input input = Read(("sales.csv", Lines + basket + basket));
        Assert.Equal(24, Sold(input));
        Assert.Empty(input.Warnings);
    }

    [Fact]
    public void A_file_whose_every_row_comes_twice_is_warned_of()
    {
        Input input = Read(("sales.csv", Lines + Rows("{0},R{2},A,{1}\n{0},R{2},A,{1}")));
        Assert.Contains("row after row is repeated", input.Warnings.Single());
    }

    private static double Sold(Input input) =>
        input.Sales.Values.SelectMany(entries => entries).Sum(entry => entry.Sold);

    private Input Read(params (string, string)[] files) => Workspace.Read(work.Folder(files));
}
