using Microsoft.AspNetCore.Components;
using SkuGrid.Planning.Backtests;
using SkuGrid.Planning.Studies;
using SkuGrid.Storage;

namespace SkuGrid.Web.Dashboard.Parts;

/// <summary>What SkuGrid's orders would have cost, beside those of the usual rules.</summary>
public partial class BacktestTable
{
    [CascadingParameter]
    private FinishedStudy Study { get; set; } = default!;

    private StudyTrial Own => Study.Result.Trials[0];

    private bool HasCosts => Study.Result.HasCosts();

    private static string Name(StudyTrial trial) => WordsFor(trial).Name;

    private static string Meaning(StudyTrial trial) => WordsFor(trial).Meaning;

    private static (string Name, string Meaning) WordsFor(StudyTrial trial)
    {
        if (trial.Rule == RuleOfThumb.DaysOfCover.Name)
            return ("Days of cover", "Average sales until the next delivery, and a third more");

        if (trial.Rule == RuleOfThumb.SafetyStock.Name)
            return ("Safety stock", "The textbook formula on a moving average");

        return trial.Rule is null
            ? ("SkuGrid", "With the present settings")
            : ("Best safety stock", "The same at the level that hindsight shows to be cheapest");
    }

    private string Gain(StudyTrial rule) =>
        $"{Shop.Amount(Math.Abs(rule.Cost - Own.Cost))} {(rule.Cost >= Own.Cost ? "gained" : "lost")}";

    private string GainNote(StudyTrial rule)
    {
        string days = Shop.Counted(Study.Result.To.DayNumber - Study.Result.From.DayNumber + 1, "day");
        return rule.Cost > 0 ? $"in {days}; cost {Shop.Change(Own.Cost / rule.Cost - 1)}" : $"in {days}";
    }
}
