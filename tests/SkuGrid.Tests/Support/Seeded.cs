using CsCheck;

namespace SkuGrid.Tests;

public static class Seeded
{
    public static Gen<T> OneOf<T>(params T[] values) => Gen.Int[0, values.Length - 1].Select(i => values[i]);

    /// <summary>Checks a property on the same cases in every run. CsCheck's own seed fixes only the first.</summary>
    public static void ForAll<T>(this Gen<T> cases, int count, Action<T> property)
    {
        var random = new PCG(1, 20_260_101);
        for (int i = 0; i < count; i++)
        {
            T sample = cases.Generate(random, null, out _);
            try
            {
                property(sample);
            }
            catch (Exception error)
            {
                throw new InvalidOperationException($"Case {i} failed: {Check.Print(sample)}. {error.Message}", error);
            }
        }
    }
}
