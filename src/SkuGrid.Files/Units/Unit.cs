using System.Globalization;
using System.Text.RegularExpressions;

namespace SkuGrid.Files;

/// <summary>A unit that a quantity is given in.</summary>
/// <param name="Kind">What it measures. Only units of one kind can be converted.</param>
/// <param name="Size">In pieces, grams or millilitres.</param>
internal readonly partial record struct Unit(string Kind, double Size)
{
    public const string Pieces = "pieces";

    /// <summary>A case or box that does not say how much it holds.</summary>
    public const string Pack = "pack";

    private const string Weight = "weight";
    private const string Volume = "volume";

    private static readonly string[] PieceWords = Column.Split(
        """
        each ea e unit units pc pcs piece pieces pce item items no nos single bottle bottles can cans jar bag loaf
        st stk stück stuk stuks pièce ud uds unidad
        """
    );
    private static readonly string[] PackWords = Column.Split(
        """
        case cases cs box boxes bx carton cartons ctn pack packs pk pkg crate tray pallet karton kiste doos caja
        """
    );

    private static readonly (string[] Words, Unit Unit)[] Measures =
    [
        (Column.Split("dozen dozens doz dz"), new(Pieces, 12)),
        (Column.Split("g gr gram grams"), new(Weight, 1)),
        (Column.Split("kg kgs kilo kilos kilogram kilograms"), new(Weight, 1000)),
        (Column.Split("lb lbs pound pounds"), new(Weight, 453.59237)),
        (Column.Split("oz ounce ounces"), new(Weight, 28.349523125)),
        (Column.Split("ml"), new(Volume, 1)),
        (Column.Split("cl"), new(Volume, 10)),
        (Column.Split("l ltr litre litres liter liters"), new(Volume, 1000)),
    ];

    public static Unit Piece { get; } = new(Pieces, 1);

    /// <summary>A unit that is not known is of a kind of its own.</summary>
    public static Unit Parse(string text)
    {
        string[] words = [.. Column.Words(text).Where(word => word is not ("of" or "x" or "s" or "per"))];
        string[] names = [.. words.Where(word => !char.IsAsciiDigit(word[0]))];
        MatchCollection numbers = Number().Matches(text);
        if (numbers.Count == 0 && names is [string name])
            return Named(name) ?? new(name, 1);

        bool isPack = names.Length > 0 && names.All(word => PackWords.Contains(word) || PieceWords.Contains(word));
        if (
            isPack
            && numbers.Count == 1
            && double.TryParse(numbers[0].Value, CultureInfo.InvariantCulture, out double size)
            && size > 0
        )
        {
            return new(Pieces, size);
        }

        return new(Column.Normalize(text), 1);
    }

    private static Unit? Named(string name)
    {
        if (PieceWords.Contains(name))
            return Piece;
        if (PackWords.Contains(name))
            return new(Pack, 1);
        return Measures
            .Where(measure => measure.Words.Contains(name))
            .Select(measure => (Unit?)measure.Unit)
            .FirstOrDefault();
    }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Number();
}
