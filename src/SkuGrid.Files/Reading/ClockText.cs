namespace SkuGrid.Files;

/// <summary>
/// The time of day in a cell, alone or after a date. Every till line has one, so this allocates nothing.
/// </summary>
internal static class ClockText
{
    private const int HoursOnClock = 12;
    private const int Sixty = 60;

    /// <summary>Where the hour begins; -1 if the text has no time.</summary>
    public static int Start(string text)
    {
        int colon = text.IndexOf(':');
        if (colon < 1 || !char.IsAsciiDigit(text[colon - 1]))
            return -1;
        return colon >= 2 && char.IsAsciiDigit(text[colon - 2]) ? colon - 2 : colon - 1;
    }

    /// <summary>Since midnight; 0 if the text has no time.</summary>
    public static int Seconds(string text)
    {
        int at = Start(text);
        if (at < 0)
            return 0;

        int hours = ReadPart(text, ref at);
        int minutes = ReadNextPart(text, ref at);
        int seconds = ReadNextPart(text, ref at);
        ReadOnlySpan<char> rest = text.AsSpan(at).TrimStart();
        if (rest.StartsWith("pm", StringComparison.OrdinalIgnoreCase))
            hours = hours % HoursOnClock + HoursOnClock;
        else if (rest.StartsWith("am", StringComparison.OrdinalIgnoreCase))
            hours %= HoursOnClock;
        return hours < 2 * HoursOnClock ? (hours * Sixty + minutes) * Sixty + seconds : 0;
    }

    private static int ReadNextPart(string text, ref int at)
    {
        if (at == text.Length || text[at] != ':')
            return 0;
        at++;
        return ReadPart(text, ref at);
    }

    private static int ReadPart(string text, ref int at)
    {
        int number = 0;
        for (int end = Math.Min(text.Length, at + 2); at < end && char.IsAsciiDigit(text[at]); at++)
            number = 10 * number + (text[at] - '0');
        return number;
    }
}
