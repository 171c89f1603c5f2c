using System.CommandLine;
using SkuGrid.Files;
using SkuGrid.Planning.Purchasing;
using SkuGrid.Planning.Refusals;

namespace SkuGrid.Cli;

internal sealed class PurchaseOrdersCommand : Command
{
    private readonly Argument<string[]> numbers = new("number")
    {
        Description = "Purchase orders, such as PO-20251201-7. [default: all that the options choose]",
        Arity = ArgumentArity.ZeroOrMore,
    };
    private readonly Option<DateOnly?> date = CommonOptions.Date(
        "--date",
        "Only those of this period. [default: the latest, or any with --state]"
    );
    private readonly Option<string> supplier = CommonOptions.Text("--supplier", "Only this supplier's.");
    private readonly Option<PurchaseState?> state = CommonOptions.Choice<PurchaseState>(
        "--state",
        "Only those in this state."
    );
    private readonly Dictionary<PurchaseAction, Option<bool>> actions = new()
    {
        [PurchaseAction.Approve] = CommonOptions.Flag("--approve", "Approve them."),
        [PurchaseAction.Cancel] = CommonOptions.Flag("--cancel", "Cancel those that are named."),
        [PurchaseAction.Close] = CommonOptions.Flag("--close", "Stop waiting for the rest of those that are named."),
    };
    private readonly Option<string> output = CommonOptions.Text(
        "--out",
        "A folder for their files.",
        helpName: "folder"
    );
    private readonly Option<DocumentFormat?> format = CommonOptions.Format();
    private readonly Option<string> store = CommonOptions.Store();
    private readonly Option<string> server = CommonOptions.Server();
    private readonly Option<bool> json = CommonOptions.Json();
    private readonly Terminal terminal;

    public PurchaseOrdersCommand(Terminal terminal)
        : base(
            "purchase-orders",
            "List, approve, cancel and close purchase orders, and write them as CSV, Excel and PDF."
        )
    {
        this.terminal = terminal;
        Add(numbers);
        this.AddOptions([date, supplier, state, .. actions.Values, output, format, store, server, json]);
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        string[] named = parsed.GetValue(numbers) ?? [];
        PurchaseAction? action = ActionOf(parsed, hasNumbers: named.Length > 0);
        var choice = new PurchaseChoice(parsed.GetValue(date), parsed.GetValue(supplier), parsed.GetValue(state));
        if (named.Length > 0 && choice != default)
            throw new InputException(numbers.Name, "give either numbers, or the options that choose.");
        PurchaseFolder? folder = parsed.GetValue(output) is { } path
            ? PurchaseFolder.Open(path, parsed.GetValue(format), output.Name)
            : null;

        await using IPurchaseDesk desk = await OpenDeskAsync(parsed, cancellation);
        List<PurchaseOrder> orders = [];
        foreach (string number in named)
            orders.Add(await desk.ReadAsync(number, cancellation));
        if (named.Length == 0)
            orders = await desk.ListAsync(choice, cancellation);

        for (int index = 0; index < orders.Count; index++)
        {
            // Approving all passes over those that were cancelled.
            PurchaseOrder order = orders[index];
            if (action is { } wanted && (named.Length > 0 || order.State == PurchaseState.Draft))
                orders[index] = await desk.DecideAsync(order.Number, wanted, cancellation);
            else if (folder is not null && order.Lines is null)
                orders[index] = await desk.ReadAsync(order.Number, cancellation);
        }

        folder?.Write(orders);
        terminal.WriteResult(orders, parsed.GetValue(json), PurchaseTable.Write);
        return ExitCode.Done;
    }

    private PurchaseAction? ActionOf(ParseResult parsed, bool hasNumbers)
    {
        PurchaseAction[] given =
        [
            .. actions.Where(action => parsed.GetValue(action.Value)).Select(action => action.Key),
        ];
        if (given.Length > 1)
            throw new InputException(actions[given[1]].Name, "give only one of --approve, --cancel and --close.");
        if (given.Length == 0)
            return null;

        PurchaseAction chosen = given[0];
        bool endsOrders = chosen != PurchaseAction.Approve;
        if (endsOrders && !hasNumbers)
            throw new InputException(actions[chosen].Name, "name the purchase orders, since this cannot be undone.");
        return chosen;
    }

    private async Task<IPurchaseDesk> OpenDeskAsync(ParseResult parsed, CancellationToken cancellation)
    {
        if (parsed.GetValue(server) is not { } url)
        {
            return await LocalPurchases.OpenAsync(
                parsed.GetValue(store) ?? Surroundings.DefaultStore,
                terminal,
                cancellation
            );
        }

        if (parsed.GetValue(store) is not null)
            throw new InputException(server.Name, "a server has its own store, so leave --store out.");
        return new RemotePurchases(ApiClient.For(url));
    }
}
