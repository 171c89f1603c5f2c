using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using SkuGrid.Grains;

namespace SkuGrid.Cli;

/// <summary>Shows retries while a one-off command hosts a silo. The command reports everything else itself.</summary>
internal sealed class TerminalLogger(Terminal terminal) : ILoggerProvider, ILogger
{
    public ILogger CreateLogger(string categoryName) =>
        categoryName.StartsWith("SkuGrid", StringComparison.Ordinal) ? this : NullLogger.Instance;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Warning;

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    )
    {
        if (eventId.Name == RunDriver.RetryEvent)
            terminal.Warn(formatter(state, exception));
    }

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public void Dispose() { }
}
