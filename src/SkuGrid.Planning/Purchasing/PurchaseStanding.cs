using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Purchasing;

internal enum PurchaseState
{
    /// <summary>It waits for approval, and lapses at the next tick without it.</summary>
    Draft,
    Approved,
    PartReceived,

    /// <summary>Nothing more is expected.</summary>
    Closed,
    Cancelled,
}

/// <summary>What a buyer can do with a purchase order.</summary>
internal enum PurchaseAction
{
    Approve,
    Cancel,

    /// <summary>Stops waiting for what has not come.</summary>
    Close,
}

/// <summary>What is on record of a purchase order, from which its state follows.</summary>
/// <param name="Decided">What it was made as, or last set to by a buyer.</param>
/// <param name="Due">When its last line is due.</param>
/// <param name="LeadTime">The longest that is stated for its lines.</param>
/// <param name="Lines">How many it has.</param>
/// <param name="LinesReceived">Those of which anything has come.</param>
/// <param name="LinesInFull">Those of which all has.</param>
/// <param name="ReceiptsSince">Since when receipts are kept for its supplier and location, if they are.</param>
internal sealed record PurchaseStanding(
    PurchaseState Decided,
    Period Due,
    int LeadTime,
    int Lines,
    int LinesReceived,
    int LinesInFull,
    Period? ReceiptsSince
)
{
    /// <summary>Without receipts, goods are taken to have come when they were due.</summary>
    public PurchaseState StateAt(Period latestPlanned, PeriodCalendar calendar)
    {
        if (Decided == PurchaseState.Cancelled || Decided == PurchaseState.Closed)
            return Decided;
        if (Lines > 0 && LinesInFull == Lines)
            return PurchaseState.Closed;

        bool awaitsReceipts = Due >= ReceiptsSince || LinesReceived > 0;
        int wait = awaitsReceipts ? LeadTimeLearner.LongestWait(LeadTime, calendar) : 0;
        if (latestPlanned > Due + wait)
            return PurchaseState.Closed;
        return LinesReceived > 0 ? PurchaseState.PartReceived : Decided;
    }

    /// <summary>What an action sets an order in this state to; null if it has been done already.</summary>
    public static PurchaseState? After(
        PurchaseAction action,
        PurchaseState state,
        bool isDecided,
        PurchaseNumber number
    ) =>
        (action, state) switch
        {
            (PurchaseAction.Approve, PurchaseState.Draft) => PurchaseState.Approved,

            // An order that needs no approval can still be given one, which keeps it through a replan.
            (PurchaseAction.Approve, PurchaseState.Approved or PurchaseState.PartReceived) when !isDecided =>
                PurchaseState.Approved,
            (PurchaseAction.Approve, not PurchaseState.Cancelled) => null,
            (PurchaseAction.Cancel, PurchaseState.Draft or PurchaseState.Approved) => PurchaseState.Cancelled,
            (PurchaseAction.Cancel, PurchaseState.Cancelled) => null,
            (PurchaseAction.Close, PurchaseState.Approved or PurchaseState.PartReceived) => PurchaseState.Closed,
            (PurchaseAction.Close, PurchaseState.Closed) => null,
            _ => throw new InputException(number.ToString(), WhyNot(state)),
        };

    private static string WhyNot(PurchaseState state) =>
        state switch
        {
            PurchaseState.Cancelled => "it is cancelled. Its goods are ordered again by the next plan, or by a replan.",
            PurchaseState.Draft => "it is a draft, which can only be approved or cancelled.",
            PurchaseState.PartReceived => "some of it has come. Close it to stop waiting for the rest.",
            _ => "it is closed. Stock that was booked is mended by a count.",
        };
}
