using Microsoft.AspNetCore.Components;
using SkuGrid.Planning.Supply;
using SkuGrid.Web.Dashboard.Parts;

namespace SkuGrid.Web.Dashboard.Pages;

/// <summary>One supplier: how it delivers, and its terms to change.</summary>
public partial class SupplierPage
{
    private static readonly FieldOption[] Approvals = [new("", "Not set"), .. ItemForm.YesOrNo];

    private SupplierReport? supplier;
    private Dictionary<string, string> form = [];

    // What the form was filled with, against which its changes are found.
    private Dictionary<string, string> stored = [];

    [SupplyParameterFromQuery(Name = "name")]
    private string? Name { get; set; }

    private string TermsNote
    {
        get
        {
            if (Location is not null)
                return "What is left empty follows the terms for all locations.";

            string[] own =
            [
                .. (supplier?.Terms ?? [])
                    .Select(terms => terms.Location)
                    .OfType<string>()
                    .Where(name => name.Length > 0),
            ];
            return own.Length == 0
                ? "They apply from the next plan."
                : $"These have terms of their own: {string.Join(", ", own)}.";
        }
    }

    internal override async Task LoadListAsync()
    {
        SupplierReport[] all = await ReadAsync(SupplierEndpoints.ReportsAsync);
        supplier = Array.Find(all, each => each.Supplier == Name)
            ?? throw new RefusalException(StatusCodes.Status404NotFound, $"There is no supplier '{Name}'.");
        stored = FormOf(Array.Find(supplier.Terms, terms => terms.Location == (Location ?? "")));
        form = new(stored);
    }

    private Dictionary<string, string> FormOf(SupplierRow? terms) =>
        new()
        {
            ["lead_time"] = terms?.LeadTime ?? "",
            ["lead_time_sd"] = terms?.LeadTimeSd ?? "",
            ["order_days"] = terms?.OrderDays ?? "",
            ["min_value"] = Shop.Exact(terms?.MinValue),
            ["delivery_cost"] = Shop.Exact(terms?.DeliveryCost),
            ["free_over"] = Shop.Exact(terms?.FreeOver),
            ["truck_size"] = Shop.Exact(terms?.TruckSize),
            ["max_trucks"] = Shop.Exact(terms?.MaxTrucks),
            ["approve"] = terms?.Approve switch
            {
                true => "yes",
                false => "no",
                null => "",
            },
        };

    private Task<bool> SaveAsync(SupplierReport shown) =>
        ChangeAsync(
            change: () =>
                Desk.SaveAsync(new Account(shown.Supplier, Location ?? ""), form.Except(stored).ToDictionary()),
            show: LoadListAsync,
            done: "The terms are saved, and apply from the next plan."
        );
}
