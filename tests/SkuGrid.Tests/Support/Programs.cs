namespace SkuGrid.Tests;

/// <summary>Finds the programs of the system that tests need.</summary>
internal static class Programs
{
    /// <summary>Without the program the test skips, or fails under CI.</summary>
    public static string Find(string name)
    {
        string[] folders = [.. TestSettings.SearchPath, "/usr/sbin"];
        string path = folders.Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);

        Assert.False(path is null && TestSettings.IsCi, $"{name} is required under CI=true.");
        Assert.SkipWhen(path is null, $"{name} is not installed.");
        return path;
    }
}
