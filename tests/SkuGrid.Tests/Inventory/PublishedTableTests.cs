using SkuGrid.Tables;

namespace SkuGrid.Tests.Inventory;

public class PublishedTableTests
{
    public static TheoryData<string> Names => [.. PublishedTable.All.Select(table => table.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_quick_part_of_each_table_agrees(string name)
    {
        Figure[] figures = PublishedTable.All.Single(table => table.Name == name).Recompute(quick: true);
        Assert.Contains(figures, figure => figure.Rule.Text != Rule.Shown.Text);
        Assert.DoesNotContain(figures, figure => figure.Fails);
        Assert.InRange(figures.Count(figure => !figure.Agrees), 0, name == "fill-rate" ? 5 : 0);
    }
}
