using SkuGrid.Inventory;

namespace SkuGrid.Planning;

/// <summary>Turns what is wrong with a number into a fault in the option that gave it.</summary>
internal static class SolveChecks
{
    public static double Bounded(double? value, string option) => value is null
        ? throw new InputException(option, "this demand needs it.")
        : value is >= 1e-6 and <= 1e9 ? value.Value : throw new InputException(option, "it must lie between 0.000001 and 1,000,000,000.");

    /// <summary>Words the engine's refusal of an argument, or of a problem's size, as a fault in an option.</summary>
    public static T Checked<T>(string option, Func<T> make)
    {
        try
        {
            return make();
        }
        catch (ArgumentException error)
        {
            throw new InputException(error.ParamName == "shift" ? "--shift" : option, Policies.Cause(error));
        }
        catch (TooLargeException error)
        {
            throw new InputException(option, "this is too large to solve exactly: " + error.Message);
        }
    }

    /// <summary>Refuses the first of these options that was given.</summary>
    public static void Absent(string cause, params (string Option, object? Value)[] options)
    {
        if (options.FirstOrDefault(each => each.Value is not (null or false)).Option is { } given)
            throw new InputException(given, cause);
    }
}
