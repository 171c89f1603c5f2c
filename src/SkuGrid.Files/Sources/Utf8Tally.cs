using System.Text;

namespace SkuGrid.Files;

/// <summary>How well a file reads as UTF-8.</summary>
internal sealed class Utf8Tally
{
    /// <summary>What the decoder puts in place of bytes that are not UTF-8.</summary>
    private const char Replacement = '\uFFFD';

    /// <summary>The decoder may carry the bytes of one character over from the block before.</summary>
    private const int LongestSequence = 4;

    private int line = 1;

    private Utf8Tally() { }

    /// <summary>The number of sequences of bytes that are not UTF-8.</summary>
    public int Invalid { get; private set; }

    public int FirstInvalidLine { get; private set; }

    /// <summary>The number of valid characters beyond ASCII.</summary>
    public int Accented { get; private set; }

    /// <summary>Reads a stream to its end. Its first <paramref name="read"/> bytes are already in the buffer.</summary>
    public static Utf8Tally Of(Stream stream, byte[] buffer, int read)
    {
        var tally = new Utf8Tally();
        Decoder decoder = Encoding.UTF8.GetDecoder();
        char[] characters = new char[buffer.Length + LongestSequence];
        while (true)
        {
            bool atEnd = read == 0;
            int decoded = decoder.GetChars(buffer, 0, read, characters, 0, flush: atEnd);
            tally.Add(buffer.AsSpan(0, read), characters.AsSpan(0, decoded));
            if (atEnd)
                return tally;
            read = stream.Read(buffer);
        }
    }

    private static int CountAccented(ReadOnlySpan<char> text)
    {
        int count = 0;
        while (true)
        {
            int beyondAscii = text.IndexOfAnyExceptInRange('\0', '\x7F');
            if (beyondAscii < 0)
                return count;
            if (text[beyondAscii] != Replacement)
                count++;
            text = text[(beyondAscii + 1)..];
        }
    }

    private void Add(ReadOnlySpan<byte> bytes, ReadOnlySpan<char> text)
    {
        // A replacement character that the file itself holds is not a bad byte.
        int invalid = text.Count(Replacement) - bytes.Count("\uFFFD"u8);
        if (invalid > 0 && Invalid == 0)
        {
            ReadOnlySpan<char> before = text[..text.IndexOf(Replacement)];
            FirstInvalidLine = line + before.Count('\n');
        }

        line += text.Count('\n');
        Invalid += invalid;
        Accented += CountAccented(text);
    }
}
