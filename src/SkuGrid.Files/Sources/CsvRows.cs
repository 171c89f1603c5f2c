using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using SkuGrid.Planning.Refusals;

namespace SkuGrid.Files;

/// <summary>
/// The rows of text with one delimiter. It refuses a quote that is never closed, and rows beyond the limits.
/// </summary>
internal sealed class CsvRows : IRowSource
{
    private readonly string name;
    private readonly MeteredReader reader;
    private readonly CsvParser parser;

    public CsvRows(string name, TextReader text, string delimiter)
    {
        this.name = name;
        reader = new(text, RowTooLong);
        parser = new(reader, Configuration(delimiter));
    }

    public int Line { get; private set; }

    public int Count => parser.Count;

    public string this[int column] => parser[column];

    public bool Read()
    {
        Line = parser.RawRow + 1;
        reader.StartRow();
        if (!parser.Read())
            return false;
        if (reader.AtEnd)
            CheckLastCellIfQuoteIsOpen();
        if (parser.Count > Limits.Columns)
            throw Refuse($"the row has more than {Limits.Columns:N0} columns.");
        return true;
    }

    public void Dispose() => parser.Dispose();

    private CsvConfiguration Configuration(string delimiter) =>
        new(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter,
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,
            BufferSize = InputFile.BufferSize,
            BadDataFound = RefuseUnclosedQuote,
        };

    // An unclosed quote swallows the rows after it, and must be caught even in a column that nobody reads. The parser
    // reports a bad cell only when the cell is asked for.
    private void CheckLastCellIfQuoteIsOpen()
    {
        if (parser.Count > 0 && int.IsOddInteger(parser.RawRecord.AsSpan().Count('"')))
            _ = parser[parser.Count - 1];
    }

    // A quote inside a bare field, as in 12" pizza, is text.
    private void RefuseUnclosedQuote(BadDataFoundArgs bad)
    {
        bool opensWithQuote = bad.Field.TrimStart().StartsWith('"');
        bool spansLines = bad.Field.AsSpan().ContainsAny('\n', '\r');
        if (opensWithQuote && spansLines)
            throw Refuse("a quote is opened and not closed.");
    }

    private InputException RowTooLong() =>
        Refuse($"the row is longer than {Limits.RowCharacters:N0} characters. Is a closing quote missing?");

    private InputException Refuse(string cause) => new([new Problem(new Place(name, Line), cause)]);

    /// <summary>Stops a row from growing without bound while the parser is still looking for its end.</summary>
    private sealed class MeteredReader(TextReader inner, Func<Exception> tooLong) : TextReader
    {
        private int sinceRowStart;

        public bool AtEnd { get; private set; }

        public void StartRow() => sinceRowStart = 0;

        public override int Read(char[] buffer, int index, int count)
        {
            if (sinceRowStart > Limits.RowCharacters)
                throw tooLong();
            int read = inner.Read(buffer, index, count);
            sinceRowStart += read;
            AtEnd = read == 0;
            return read;
        }

        protected override void Dispose(bool disposing)
        {
            inner.Dispose();
            base.Dispose(disposing);
        }
    }
}
