using Microsoft.AspNetCore.Components;

namespace SkuGrid.Web.Dashboard.Parts;

/// <summary>A labelled box or list, whose text is kept in the form around it.</summary>
public partial class Field
{
    /// <summary>The form's values as typed, by name.</summary>
    [CascadingParameter]
    public Dictionary<string, string> Values { get; set; } = [];

    /// <summary>The name of this one.</summary>
    [Parameter, EditorRequired]
    public string Name { get; set; } = "";

    /// <summary>What the planner reads.</summary>
    [Parameter, EditorRequired]
    public string Label { get; set; } = "";

    /// <summary>Shown while it is empty.</summary>
    [Parameter]
    public string? Hint { get; set; }

    /// <summary>The kind of input.</summary>
    [Parameter]
    public string Type { get; set; } = "text";

    /// <summary>Makes it a list to choose from.</summary>
    [Parameter]
    public IEnumerable<FieldOption>? Options { get; set; }

    /// <summary>Called after a change.</summary>
    [Parameter]
    public EventCallback Changed { get; set; }

    private string? Value => Values.GetValueOrDefault(Name);

    private Task Set(string? value)
    {
        Values[Name] = value ?? "";
        return Changed.InvokeAsync();
    }
}
