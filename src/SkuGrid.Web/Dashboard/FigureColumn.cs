namespace SkuGrid.Web.Dashboard;

/// <summary>A grid's column that shows one figure of each row.</summary>
internal sealed record FigureColumn<TRow>(string Label, Func<TRow, string> Figure);
