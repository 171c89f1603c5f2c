using Spectre.Console;
using Spectre.Console.Rendering;

namespace SkuGrid.Cli;

/// <summary>Progress for a terminal: a live bar for each phase.</summary>
internal sealed class ProgressBars(ProgressContext context, TimeLeftColumn timesLeft)
    : ProgressDisplay(TimeProvider.System)
{
    private ProgressTask? bar;

    public static async Task<T> ShowAsync<T>(IAnsiConsole console, Func<ProgressDisplay, Task<T>> work)
    {
        var timesLeft = new TimeLeftColumn();
        Progress display = console
            .Progress()
            .Columns(
                new TaskDescriptionColumn(),
                new ProgressBarColumn(),
                new PercentageColumn(),
                new ElapsedTimeColumn(),
                timesLeft
            );
        return await display.StartAsync(async context =>
        {
            var bars = new ProgressBars(context, timesLeft);
            T result = await work(bars);
            bars.EndPhase();
            return result;
        });
    }

    protected override void Show(string title, long done, long total, string timeLeft)
    {
        if (bar?.Description != title)
        {
            EndPhase();
            bar = context.AddTask(title);
        }

        bar.MaxValue = total;
        bar.Value = done;
        timesLeft.OfCurrentPhase = timeLeft;
    }

    private void EndPhase()
    {
        if (bar is null)
            return;

        bar.Value = bar.MaxValue;
        bar.StopTask();
    }
}

/// <summary>The library's own estimate follows the last seconds only, and so jumps with every batch.</summary>
internal sealed class TimeLeftColumn : ProgressColumn
{
    public string OfCurrentPhase { get; set; } = "";

    public override IRenderable Render(RenderOptions options, ProgressTask task, TimeSpan deltaTime) =>
        new Text(task.IsFinished ? "" : OfCurrentPhase);
}
