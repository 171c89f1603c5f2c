using System.Text;
using SkuGrid.Planning;

namespace SkuGrid.Files;

internal static class TextEncoding
{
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

    /// <summary>UTF-16 shows in its mark or its zero bytes, and UTF-8 in being valid. Anything else is a legacy code page.</summary>
    public static Encoding Detect(string name, Func<Stream> open, Encoding? legacy, Action<string> warn)
    {
        using Stream stream = open();
        byte[] bytes = new byte[1 << 16];
        int read = stream.ReadAtLeast(bytes, 64, throwOnEndOfStream: false);
        switch (bytes.AsSpan(0, read))
        {
            case [0xFF, 0xFE, 0, 0, ..]:
                return Encoding.UTF32;
            case [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..]:
                return Encoding.Unicode;
            case [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..]:
                return Encoding.BigEndianUnicode;
            case var head when head[..Math.Min(read, 64)].Contains((byte)0):
                throw new InputException(name, "this is not a text file. Save it as CSV.");
        }

        Decoder decoder = Encoding.UTF8.GetDecoder();
        char[] characters = new char[bytes.Length + 4];
        (int line, int firstBadLine, int bad, int accented) = (1, 0, 0, 0);
        for (bool more = true; more; read = stream.Read(bytes))
        {
            more = read > 0;
            ReadOnlySpan<char> text = characters.AsSpan(0, decoder.GetChars(bytes, 0, read, characters, 0, flush: !more));

            // A replacement character that the file itself holds is not a bad byte.
            int invalid = text.Count('\uFFFD') - bytes.AsSpan(0, read).Count("\uFFFD"u8);
            if (invalid > 0 && bad == 0)
                firstBadLine = line + text[..text.IndexOf('\uFFFD')].Count('\n');
            (line, bad) = (line + text.Count('\n'), bad + invalid);
            for (int i; (i = text.IndexOfAnyExceptInRange('\0', '\x7F')) >= 0; text = text[(i + 1)..])
                accented += text[i] == '\uFFFD' ? 0 : 1;
        }

        if (bad == 0)
            return Encoding.UTF8;
        if (legacy is not null)
            return legacy;
        if (accented >= bad)
            throw new InputException([new Problem(new(name, firstBadLine), "the file is UTF-8, but this line is not. Mend it, or name the file's code page with --encoding.")]);
        warn($"{name} is not UTF-8, and was read as Windows-1252. If its letters come out wrong, name its code page with --encoding.");
        return CodePagesEncodingProvider.Instance.GetEncoding(1252) ?? Encoding.Latin1;
    }
}
