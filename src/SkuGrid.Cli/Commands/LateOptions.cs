using System.CommandLine;
using SkuGrid.Planning.Backtests;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Time;

namespace SkuGrid.Cli;

/// <summary>The options that make simulated deliveries late.</summary>
internal sealed class LateOptions
{
    private const double LongestDelay = 100;

    private readonly Option<double?> share = CommonOptions.Number(
        "--late-share",
        "The share of deliveries that come late, such as 20%. [default: 0]"
    );
    private readonly Option<Duration?> delay = CommonOptions.Time(
        "--late-by",
        "By how much those do on average. [default: 1 period]"
    );

    public void AddTo(Command command) => command.AddOptions(share, delay);

    /// <summary>The length of a period is known only once the sales have been read.</summary>
    public Func<PeriodCalendar, LateDeliveries> Read(ParseResult parsed, int seed)
    {
        double late = parsed.GetValue(share) ?? 0;
        Duration? by = parsed.GetValue(delay);
        if (late is < 0 or > 1)
            throw new InputException(share.Name, "it must lie from 0 to 100%.");
        if (by is not null && late == 0)
            throw new InputException(delay.Name, $"give {share.Name} too.");

        return calendar =>
        {
            double periods = by?.ExactPeriods(calendar) ?? 1;
            if (periods is < 1 or > LongestDelay)
                throw new InputException(delay.Name, $"it must come to 1 to {LongestDelay} {calendar.Noun()}s.");
            return new(seed, late, periods);
        };
    }
}
