using SkuGrid.Inventory;

namespace SkuGrid.Planning.Refusals;

/// <summary>Turns what is wrong with a number into a fault in the option that gave it.</summary>
internal static class OptionChecks
{
    /// <summary>The value of an option that must be given, and be neither tiny nor huge.</summary>
    public static double Bounded(double? value, string option) =>
        value switch
        {
            null => throw new InputException(option, "this demand needs it."),
            >= 1e-6 and <= 1e9 => value.Value,
            _ => throw new InputException(option, "it must lie between 0.000001 and 1,000,000,000."),
        };

    /// <summary>Words the engine's refusal of an argument, or of a problem's size, as a fault in an option.</summary>
    public static T Checked<T>(string option, Func<T> make)
    {
        try
        {
            return make();
        }
        catch (ArgumentException error)
        {
            string atFault = error.ParamName == "shift" ? "--shift" : option;
            throw new InputException(atFault, Cause(error));
        }
        catch (TooLargeException error)
        {
            throw new InputException(option, "this is too large to solve exactly: " + error.Message);
        }
    }

    /// <summary>Refuses the first of these options that was given, which means neither null nor false.</summary>
    public static void Absent(string cause, params (string Option, object? Value)[] options)
    {
        foreach ((string option, object? value) in options)
        {
            if (value is not (null or false))
                throw new InputException(option, cause);
        }
    }

    /// <summary>An engine's refusal of an argument, as the rest of a sentence.</summary>
    public static string Cause(ArgumentException error)
    {
        string cause = error.Message.Split(" (Parameter")[0];
        bool beginsWithAcronym = !char.IsLower(cause[1]);
        return beginsWithAcronym ? cause : char.ToLowerInvariant(cause[0]) + cause[1..];
    }

    /// <summary>PostgreSQL cannot look for text that holds a NUL.</summary>
    public static void RefuseNul(string? text, string parameter)
    {
        if (text is not null && text.Contains('\0'))
            throw new InputException(parameter, "it holds a NUL character.");
    }
}
