using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;
using SkuGrid.Planning;

namespace SkuGrid.Files;

/// <summary>Delimited text in any common encoding.</summary>
internal sealed class CsvSource(InputFile file) : ITableSource
{
    private static readonly (string Delimiter, string Name)[] Delimiters = [(",", "commas"), (";", "semicolons"), ("\t", "tabs"), ("|", "bars")];

    public string Name => file.Name;

    public string Table => file.Stem;

    public IEnumerable<Dialect> Dialects(ReadOptions options, Action<string> warn)
    {
        Encoding encoding = TextEncoding.Detect(Name, file.OpenText, options.Encoding, warn);
        return Delimiters.Select(each => new Dialect(
            $"{(file.IsPacked ? "gzipped " : "")}{encoding.WebName} text with {each.Name}",
            each.Delimiter == "," ? DecimalMark.Point : null,
            () => new Rows(Name, new StreamReader(file.OpenText(), encoding, detectEncodingFromByteOrderMarks: true, 1 << 16), each.Delimiter)));
    }

    private sealed class Rows : IRowSource
    {
        private readonly string name;
        private readonly MeteredReader reader;
        private readonly CsvParser parser;

        public Rows(string name, TextReader text, string delimiter)
        {
            (this.name, reader) = (name, new(text, () => Refuse($"the row is longer than {Limits.RowCharacters:N0} characters. Is a closing quote missing?")));
            parser = new(reader, new CsvConfiguration(CultureInfo.InvariantCulture)
            {
                Delimiter = delimiter,
                IgnoreBlankLines = false,
                TrimOptions = TrimOptions.Trim,
                BufferSize = 1 << 16,

                // A quote inside a bare field, as in 12" pizza, is text.
                BadDataFound = bad =>
                {
                    if (bad.Field.TrimStart().StartsWith('"') && bad.Field.AsSpan().ContainsAny('\n', '\r'))
                        throw Refuse("a quote is opened and not closed.");
                },
            });
        }

        public int Line { get; private set; }

        public int Count => parser.Count;

        public string this[int column] => parser[column];

        public bool Read()
        {
            (Line, reader.SinceRowStart) = (parser.RawRow + 1, 0);
            if (!parser.Read())
                return false;

            // An unclosed quote swallows the rows after it, and must be caught even in a column that nobody reads.
            if (reader.AtEnd && parser.Count > 0 && parser.RawRecord.Count(character => character == '"') % 2 == 1)
                _ = parser[parser.Count - 1];
            return parser.Count <= Limits.Columns ? true : throw Refuse($"the row has more than {Limits.Columns:N0} columns.");
        }

        public void Dispose() => parser.Dispose();

        private InputException Refuse(string cause) => new([new Problem(new(name, Line), cause)]);
    }

    /// <summary>Stops a row from growing without bound while the parser is still looking for its end.</summary>
    private sealed class MeteredReader(TextReader inner, Func<Exception> tooLong) : TextReader
    {
        public int SinceRowStart { get; set; }

        public bool AtEnd { get; private set; }

        public override int Read(char[] buffer, int index, int count)
        {
            if (SinceRowStart > Limits.RowCharacters)
                throw tooLong();
            int read = inner.Read(buffer, index, count);
            (SinceRowStart, AtEnd) = (SinceRowStart + read, read == 0);
            return read;
        }

        protected override void Dispose(bool disposing)
        {
            inner.Dispose();
            base.Dispose(disposing);
        }
    }
}
