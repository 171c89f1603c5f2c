namespace SkuGrid.Planning.Refusals;

/// <summary>Where in the user's input something stands. Line 0 means the whole file.</summary>
internal readonly record struct Place(string File, int Line = 0, string? Column = null)
{
    public override string ToString()
    {
        string line = Line > 0 ? $", line {Line}" : "";
        string column = Column is null ? "" : $", column {Column}";
        return File + line + column;
    }
}

internal sealed record Problem(Place Place, string Cause)
{
    public override string ToString() => $"{Place}: {Cause}";
}

/// <summary>Input was refused, and nothing was changed.</summary>
internal sealed class InputException(IReadOnlyList<Problem> problems) : Exception(string.Join('\n', problems))
{
    /// <summary>More problems than this would only bury the first ones.</summary>
    public const int MaxProblems = 25;

    /// <param name="subject">The file, option or field at fault.</param>
    /// <param name="cause">What is wrong, and how to mend it.</param>
    public InputException(string subject, string cause)
        : this([new Problem(new(subject), cause)]) { }

    public IReadOnlyList<Problem> Problems => problems;

    public static void ThrowIfAny(IReadOnlyList<Problem> problems)
    {
        if (problems.Count > 0)
            throw new InputException([.. problems.Take(MaxProblems)]);
    }
}
