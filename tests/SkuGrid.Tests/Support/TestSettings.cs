using System.Reflection;

namespace SkuGrid.Tests;

/// <summary>What the environment and the project file tell the tests.</summary>
internal static class TestSettings
{
    /// <summary>Under CI a test whose part is missing fails, and does not skip.</summary>
    public static bool IsCi => Variable("CI") == "true";

    /// <summary>
    /// Whether to run every case. Without this, the slowest tests run a part of their cases. Setting a number of fault
    /// rounds asks for it too.
    /// </summary>
    public static bool LongRounds =>
        Variable("SKUGRID_TEST_LONG") == "1" || Variable("SKUGRID_FAULT_ROUNDS") is not null;

    /// <summary>The URL of a PostgreSQL server to use, or null to start one.</summary>
    public static string PostgresUrl => Variable("SKUGRID_TEST_POSTGRES");

    /// <summary>The Chromium to use, or null to look on the PATH.</summary>
    public static string BrowserPath => Variable("SKUGRID_TEST_BROWSER");

    public static int FaultRounds => NumberOrOne("SKUGRID_FAULT_ROUNDS");

    public static int FaultSeed => NumberOrOne("SKUGRID_FAULT_SEED");

    public static string[] SearchPath => Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator);

    public static string Repository => FromProjectFile("Repository");

    public static string SampleClient => FromProjectFile("SampleClient");

    private static string Variable(string name)
    {
        string value = Environment.GetEnvironmentVariable(name);
        return string.IsNullOrEmpty(value) ? null : value;
    }

    private static int NumberOrOne(string name) => int.TryParse(Variable(name), out int value) ? value : 1;

    private static string FromProjectFile(string key)
    {
        var metadata = typeof(TestSettings).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>();
        return metadata.Single(entry => entry.Key == key).Value;
    }
}
