using SkuGrid.Planning.Studies;

namespace SkuGrid.Storage;

/// <summary>A study that has come to its end.</summary>
/// <param name="Filter">The SKUs that it was about.</param>
/// <param name="At">When it ended.</param>
/// <param name="Result">What it found.</param>
internal sealed record FinishedStudy(SkuFilter Filter, DateTimeOffset At, StudyResult Result);

/// <summary>The latest study of each kind.</summary>
internal static class StudyRows
{
    public static Task<FinishedStudy?> StudyAsync(this Session session, StudyKind kind) =>
        session.SingleOrNullAsync(
            "SELECT result FROM studies WHERE kind = $1",
            row => StoredJson.ReadStudy(row.GetString(0)),
            NameOf(kind)
        );

    public static Task<int> SaveStudyAsync(this Session session, StudyKind kind, FinishedStudy study)
    {
        const string Sql =
            "INSERT INTO studies (kind, result) VALUES ($1, $2) ON CONFLICT (kind) DO UPDATE SET result = excluded.result";
        return session.ExecuteAsync(Sql, NameOf(kind), StoredJson.Write(study));
    }

    private static string NameOf(StudyKind kind) => kind == StudyKind.Backtest ? "backtest" : "fill-rates";
}
