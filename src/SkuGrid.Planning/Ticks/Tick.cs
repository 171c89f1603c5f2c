using SkuGrid.Planning.Booking;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Forecasting;
using SkuGrid.Planning.Learning;
using SkuGrid.Planning.Proposing;
using SkuGrid.Planning.Settling;
using SkuGrid.Planning.Tunings;

namespace SkuGrid.Planning.Ticks;

/// <summary>
/// One SKU's move into a period. Grains and backtests both call it. It changes nothing that it is given, and the same
/// state, input and tunings always give the same result.
/// </summary>
internal static class Tick
{
    /// <param name="before">The SKU after its last tick; null before the first.</param>
    /// <param name="input">The news since.</param>
    /// <param name="tunings">Asked at most once, if the policy needs tuning.</param>
    public static async ValueTask<SkuState> RunAsync(SkuState? before, TickInput input, TuningSource tunings)
    {
        var wiring = TickWiring.Checked(before, input);

        Books books = BookStep.Run(wiring.ToBook());
        Knowledge knowledge = LearnStep.Run(wiring.ToLearn(books));
        DemandForecast forecast = ForecastStep.Run(wiring.ToForecast(knowledge), wiring.Timing);
        ProposeInput outlook = wiring.ToPropose(books, knowledge, forecast);
        Proposal proposal = await ProposeStep.RunAsync(outlook, tunings);
        LineOffer? offer = wiring.OfferOf(outlook, proposal);
        Order order = ExplainStep.Run(wiring.ToExplain(books, knowledge, forecast, proposal));

        // A SKU that has made an offer orders nothing until SettleStep has seen all of its supplier's.
        return wiring.ToState(books, knowledge, proposal, offer is null ? order : order.Unsettled(), offer);
    }

    /// <summary>Only what a SKU's first tick would learn, for a forecast without an order.</summary>
    public static DemandFit FirstFit(TickInput input)
    {
        var wiring = TickWiring.Checked(before: null, input);
        return LearnStep.Run(wiring.ToLearn(BookStep.Run(wiring.ToBook()))).Fit;
    }

    /// <summary>For a caller that tunes on its own thread.</summary>
    public static SkuState Run(SkuState? before, TickInput input, Func<TuningKey, Tuning> tune)
    {
        ValueTask<SkuState> tick = RunAsync(before, input, key => new(tune(key)));
        return tick.IsCompletedSuccessfully ? tick.Result : tick.AsTask().GetAwaiter().GetResult();
    }
}
