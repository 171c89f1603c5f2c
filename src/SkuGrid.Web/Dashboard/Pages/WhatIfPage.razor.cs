using Microsoft.AspNetCore.Components;
using SkuGrid.Grains;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Solving;
using SkuGrid.Planning.Ticks;
using SkuGrid.Storage;
using SkuGrid.Web.Dashboard.Parts;

namespace SkuGrid.Web.Dashboard.Pages;

/// <summary>Compares policies for one SKU under other settings, and shows each result as it comes in.</summary>
public partial class WhatIfPage
{
    private const int MatchesShown = 12;

    private Dictionary<string, string> form = [];
    private Item? item;
    private SkuState? state;
    private List<Item> matches = [];
    private List<Result> results = [];
    private Series[] curves = [];
    private CancellationTokenSource comparison = new();
    private int simulationsLeft;

    [SupplyParameterFromQuery(Name = "sku")]
    private string? Sku { get; set; }

    [SupplyParameterFromQuery(Name = "location")]
    private string? Location { get; set; }

    private FigureColumn<Result>[] FigureColumns =>
        [
            new($"Cost a {Shop.Calendar.Noun()}", Cost),
            new("Against first", CostAgainstFirst),
            new("Fill rate", result => Shop.Percent(result.Solution.FillRate)),
            new("Average stock", result => Shop.Units(result.Solution.AverageStock)),
            new("Order spread", result => Shop.Percent(result.Solution.OrderCv)),
            .. results.Any(result => result.Solution.Waste is not null)
                ? [WasteColumn]
                : Array.Empty<FigureColumn<Result>>(),
        ];

    private FigureColumn<Result> WasteColumn =>
        new($"Waste a {Shop.Calendar.Noun()}", result => Shop.Units(result.Solution.Waste ?? 0));

    private string MatchesNote => matches.Count == 0 ? "No product matches." : "The best sellers come first.";

    private bool InvolvesContinuousReview =>
        item?.Policy == NamedPolicy.ContinuousReview || form["policy"] == NamedPolicy.ContinuousReview.Name;

    private bool AllCostsCountShortage => results.All(result => result.CountsShortage);

    private string Progress
    {
        get
        {
            if (simulationsLeft > 0)
                return $"Simulating, {simulationsLeft} to go…";

            return comparison.IsCancellationRequested ? "Cancelled." : "";
        }
    }

    internal override async Task LoadAsync()
    {
        await comparison.CancelAsync();
        item = Sku is null ? null : (await FindSkuAsync(Sku, Location)).Item;
        results = [];
        comparison = new CancellationTokenSource();

        if (item is { } chosen)
        {
            state = await Grains.StateOfAsync(chosen.Id);
            form = ItemForm.Of(chosen, Shop);
        }
        else
        {
            state = null;
            form = [];
            await SearchAsync();
        }
    }

    private string Cost(Result result)
    {
        string cost = Shop.Money(result.Solution.Cost);
        return result.CountsShortage ? cost : cost + "*";
    }

    /// <summary>A line for each result's curve, and a dot where its tuned policy lies.</summary>
    private static Series[] CurvesOf(List<Result> results)
    {
        // The far ends of a curve, where service is poor or stock is wasted, would squeeze the part that matters.
        double worstFillRate = results.Min(result => result.Solution.FillRate);
        double mostStock = results.Max(result => result.Solution.AverageStock);
        double shortfallLimit = Math.Max(0.1, 2.5 * (1 - worstFillRate));
        double stockLimit = 3 * mostStock + 3;
        return [.. results.Select(Line), .. results.Select(Dot)];

        bool Matters(CurvePoint point) => 1 - point.FillRate <= shortfallLimit && point.AverageStock <= stockLimit;

        Series Line(Result result)
        {
            IEnumerable<CurvePoint> curve = (result.Solution.Curve ?? []).Where(Matters);
            Sample[] points = [.. curve.Select(point => new Sample(point.AverageStock, point.FillRate))];
            return new Series(result.Name, Mark.Line, Colour: result.Position, points);
        }

        static Series Dot(Result result)
        {
            var tuned = new Sample(result.Solution.AverageStock, result.Solution.FillRate);
            return new Series(result.Name, Mark.Dots, Colour: result.Position, [tuned]);
        }
    }

    /// <summary>Costs with and without the shortage do not compare, so each kind has its own first.</summary>
    private string CostAgainstFirst(Result result)
    {
        Result? first = results.Find(other => other.CountsShortage == result.CountsShortage);
        if (first is not { Solution.Cost: > 0 } || first == result)
            return "";

        double excess = result.Solution.Cost / first.Solution.Cost - 1;
        return Shop.Change(excess);
    }

    private async Task SearchAsync() =>
        await TryAsync(async () =>
        {
            await Desk.RequireAsync(Role.Viewer);
            string? search = form.GetValueOrDefault("q");
            SkuFilter filter = new SkuFilter(search, Active: true).Checked();
            var bestSellers = new ListWindow("forecast", Descending: true, Skip: 0, MatchesShown);
            List<SkuListing> found = await ReadAsync(session => session.ListSkusAsync(filter, bestSellers));
            matches = found.ConvertAll(sku => sku.Item);
        });

    private void Cancel() => comparison.Cancel();

    private async Task CompareAsync()
    {
        await comparison.CancelAsync();
        results = [];
        comparison = CancellationTokenSource.CreateLinkedTokenSource(Leaving);
        CancellationToken cancellation = comparison.Token;
        await Desk.RequireAsync(Role.Viewer);

        Item own = item ?? throw new InvalidOperationException("No SKU is chosen.");
        List<NamedQuestion> questions = new WhatIfQuestions(own, state, form, Shop).List();
        simulationsLeft += questions.Count;
        StateHasChanged();
        await Task.WhenAll(questions.Select((question, position) => SimulateAsync(question, position, cancellation)));
    }

    private async Task SimulateAsync(NamedQuestion question, int position, CancellationToken cancellation)
    {
        try
        {
            Solution[] solutions = await WhatIfEndpoints.SolveAsync(question.Request, Grains, cancellation);
            if (cancellation.IsCancellationRequested)
                return;

            bool hasServiceTarget = question.Request.FillRate is not null || question.Request.NonStockout is not null;
            Add(new Result(position, question.Name, solutions[0], CountsShortage: !hasServiceTarget));
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            // The planner has cancelled, asked anew or left.
        }
        finally
        {
            simulationsLeft--;
            StateHasChanged();
        }
    }

    private void Add(Result result)
    {
        results = [.. results.Append(result).OrderBy(each => each.Position)];
        curves = CurvesOf(results);
    }

    /// <param name="Position">The place of its question, since answers come in any order.</param>
    /// <param name="Name">The name of its row.</param>
    /// <param name="Solution">The tuned policy, and how it does.</param>
    /// <param name="CountsShortage">False under a service target, where lost sales have no cost.</param>
    private sealed record Result(int Position, string Name, Solution Solution, bool CountsShortage)
    {
        public bool MissesTarget => Solution.MissesTarget is not null;
    }
}
