using SkuGrid.Planning.Studies;

namespace SkuGrid.Storage;

/// <summary>The stored form of a <see cref="FinishedStudy"/>.</summary>
internal sealed record StoredStudy(
    StoredFilter Filter,
    DateTimeOffset At,
    DateOnly From,
    DateOnly To,
    int Skus,
    int Replayed,
    int Unpriced,
    StoredTrial[] Trials
)
{
    public static StoredStudy Of(FinishedStudy study)
    {
        StudyResult result = study.Result;
        StoredTrial[] trials = Array.ConvertAll(result.Trials, StoredTrial.Of);
        return new(
            StoredFilter.Of(study.Filter),
            study.At,
            result.From,
            result.To,
            result.Skus,
            result.Replayed,
            result.Unpriced,
            trials
        );
    }

    public FinishedStudy ToStudy()
    {
        StudyTrial[] trials = Array.ConvertAll(Trials, trial => trial.ToTrial());
        return new(Filter.ToFilter(), At, new(From, To, Skus, Replayed, Unpriced, trials));
    }
}

internal sealed record StoredTrial(
    string? Rule,
    double? Target,
    double FillRate,
    double Stock,
    double StockValue,
    double Holding,
    double Shortage,
    double Waste,
    double Ordering
)
{
    public static StoredTrial Of(StudyTrial trial) =>
        new(
            trial.Rule,
            trial.Target,
            trial.FillRate,
            trial.Stock,
            trial.StockValue,
            trial.Holding,
            trial.Shortage,
            trial.Waste,
            trial.Ordering
        );

    public StudyTrial ToTrial() => new(Rule, Target, FillRate, Stock, StockValue, Holding, Shortage, Waste, Ordering);
}
