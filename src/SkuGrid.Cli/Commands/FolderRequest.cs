using SkuGrid.Files;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Time;

namespace SkuGrid.Cli;

/// <summary>The files and folders that a command was given, and how to read them.</summary>
internal sealed record FolderRequest(string[] Paths, PeriodKind? Period, ReadOptions Options)
{
    public Task<Input> ReadAsync(ReadOptions options, Terminal terminal) =>
        terminal.WithPhasesAsync(phases =>
            Task.Run(() => InputReader.Accept(InputReader.Inspect(Paths, options, phases.IfLong("Reading"))))
        );
}
