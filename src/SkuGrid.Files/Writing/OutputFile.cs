using SkuGrid.Planning.Refusals;

namespace SkuGrid.Files;

/// <summary>A result file that appears whole or not at all.</summary>
internal static class OutputFile
{
    /// <summary>Refuses, before any work is done, a path that cannot be written.</summary>
    public static void Check(string? path, string option)
    {
        if (path is null)
            return;
        if (path.Length == 0 || Directory.Exists(path))
            throw new InputException(option, $"'{path}' must name a file.");
        try
        {
            if (!IsDevice(path))
                CreateAndDelete(Temporary(path));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(option, $"'{path}' cannot be written: its folder is missing or read-only.");
        }
    }

    public static void Write(string path, Action<Stream> write)
    {
        if (IsDevice(path))
        {
            using FileStream device = File.OpenWrite(path);
            write(device);
        }
        else
        {
            WriteAndRename(path, write);
        }
    }

    public static void WriteText(string path, Action<TextWriter> write)
    {
        void WriteTo(Stream stream)
        {
            using var writer = new StreamWriter(stream, leaveOpen: true);
            write(writer);
        }

        Write(path, WriteTo);
    }

    private static void WriteAndRename(string path, Action<Stream> write)
    {
        string temporary = Temporary(path);
        try
        {
            using (FileStream stream = File.Create(temporary))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(temporary, path, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    }

    private static void CreateAndDelete(string path) =>
        File.Create(path, bufferSize: 1, FileOptions.DeleteOnClose).Dispose();

    // Renaming a file over /dev/null or /dev/stdout would replace the device.
    private static bool IsDevice(string path) => Path.GetFullPath(path).StartsWith("/dev/", StringComparison.Ordinal);

    private static string Temporary(string path) => $"{path}.{Environment.ProcessId}.tmp";
}
