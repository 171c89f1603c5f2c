using System.Text;
using SkuGrid.Planning.Refusals;

namespace SkuGrid.Files;

/// <summary>Finds the encoding of a text file.</summary>
internal static class TextEncoding
{
    /// <summary>How many bytes at the start of a file are searched for the zeros of a binary format.</summary>
    private const int HeadLength = 64;

    private const int WesternCodePage = 1252;

    /// <summary>The encoding with this name or code page number, or null.</summary>
    public static Encoding? Named(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            return int.TryParse(name, out int codePage) ? Encoding.GetEncoding(codePage) : Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>
    /// UTF-16 shows in its mark or its zero bytes, and UTF-8 in being valid. Anything else is a legacy code page.
    /// </summary>
    public static Encoding Detect(string name, Func<Stream> open, Encoding? legacy, Action<string> warn)
    {
        using Stream stream = open();
        byte[] buffer = new byte[InputFile.BufferSize];
        int read = stream.ReadAtLeast(buffer, HeadLength, throwOnEndOfStream: false);
        ReadOnlySpan<byte> head = buffer.AsSpan(0, Math.Min(read, HeadLength));
        if (WideEncodingOf(head) is { } wide)
            return wide;
        if (head.Contains((byte)0))
            throw new InputException(name, "this is not a text file. Save it as CSV.");

        Utf8Tally tally = Utf8Tally.Of(stream, buffer, read);
        if (tally.Invalid == 0)
            return Encoding.UTF8;
        if (legacy is not null)
            return legacy;
        if (tally.Accented >= tally.Invalid)
        {
            string cause =
                "the file is UTF-8, but this line is not. Mend it, or name the file's code page with --encoding.";
            throw new InputException([new Problem(new Place(name, tally.FirstInvalidLine), cause)]);
        }

        warn(
            $"{name} is not UTF-8, and was read as Windows-1252. "
                + "If its letters come out wrong, name its code page with --encoding."
        );
        return CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage) ?? Encoding.Latin1;
    }

    private static Encoding? WideEncodingOf(ReadOnlySpan<byte> head) =>
        head switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };
}
