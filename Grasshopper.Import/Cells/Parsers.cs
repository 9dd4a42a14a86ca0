using Grasshopper.Import.Rows;

namespace Grasshopper.Import.Cells;

/// <summary>The parser for each column type. Those that need only a few lines are here.</summary>
internal static class Parsers
{
    public static CellParser Create(Type type, CsvImportOptions options) => type switch
    {
        { IsEnum: true } => Instantiate(typeof(EnumParser<>), type),
        _ when Generics.IsInteger(type) => Instantiate(typeof(IntegerParser<>), type, options),
        _ when Generics.IsFloat(type) => Instantiate(typeof(FloatParser<>), type, options),
        _ when type == typeof(decimal) => new DecimalParser(options),
        _ when type == typeof(string) => new StringParser(),
        _ when type == typeof(char) => new CharParser(),
        _ when type == typeof(bool) => new BooleanParser(),
        _ when type == typeof(Guid) => new Simple<Guid>(cell => Guid.TryParse(cell, out Guid id) ? id : throw new MisfitException()),
        _ when type == typeof(TimeOnly) => new Simple<TimeOnly>(cell => TimeText.TimeOfDay(cell, options.AllowRounding)),
        _ when type == typeof(TimeSpan) => new Simple<TimeSpan>(cell => DurationText.Parse(cell, options.AllowRounding)),
        _ when type == typeof(DateOnly) => new DateParser<DateOnly>(options, (clock, _) =>
            clock.TimeOfDay == TimeSpan.Zero ? DateOnly.FromDateTime(clock) : throw MisfitException.HasTime),
        _ when type == typeof(DateTime) => new DateParser<DateTime>(options, (clock, offset) => offset is null ? clock : Instant(clock, offset).UtcDateTime),
        _ when type == typeof(DateTimeOffset) => new DateParser<DateTimeOffset>(options, Instant),
        _ => throw new NotSupportedException($"There is no CSV parser for {type.Name}."),
    };

    private static CellParser Instantiate(Type parser, Type type, params object[] arguments) =>
        (CellParser)Activator.CreateInstance(parser.MakeGenericType(type), arguments)!;

    private static DateTimeOffset Instant(DateTime clock, TimeSpan? offset)
    {
        long utc = clock.Ticks - (offset ?? throw MisfitException.NoOffset).Ticks;
        return utc >= 0 && utc <= DateTime.MaxValue.Ticks ? new DateTimeOffset(clock, offset.Value) : throw MisfitException.OutOfRange;
    }

    private sealed class Simple<T>(Func<ReadOnlySpan<char>, T> parse) : CellParser<T>
    {
        public override T Parse(ReadOnlySpan<char> cell, Formats format) => parse(cell);
    }

    private sealed class CharParser : CellParser<char>
    {
        public override bool KeepsSpaces => true;

        public override bool Claims(ReadOnlySpan<char> cell) => cell.Length == 1;

        public override char Parse(ReadOnlySpan<char> cell, Formats format) => cell.Length == 1 ? cell[0] : throw new MisfitException();
    }

    private sealed class EnumParser<T> : CellParser<T>
        where T : struct, Enum
    {
        public override bool Claims(ReadOnlySpan<char> cell) => EnumValues<T>.TryName(cell, out _);

        public override T Parse(ReadOnlySpan<char> cell, Formats format) => EnumValues<T>.FromText(cell);
    }

    /// <summary>Gives the rows that repeat a short text one string between them.</summary>
    private sealed class StringParser : CellParser<string>
    {
        private const int MaxKnown = 8192;
        private const int MaxKnownLength = 64;

        private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> _known = new HashSet<string>().GetAlternateLookup<ReadOnlySpan<char>>();

        public override bool KeepsSpaces => true;

        public override bool Claims(ReadOnlySpan<char> cell) => true;

        public override string Parse(ReadOnlySpan<char> cell, Formats format)
        {
            if (cell.Length > MaxKnownLength)
            {
                return cell.ToString();
            }

            if (!_known.TryGetValue(cell, out string? text))
            {
                text = cell.ToString();
                if (_known.Set.Count < MaxKnown)
                {
                    _known.Set.Add(text);
                }
            }

            return text;
        }
    }

    private sealed class BooleanParser : CellParser<bool>
    {
        // A spreadsheet saves its booleans in the language of its user.
        private static readonly Dictionary<string, bool>.AlternateLookup<ReadOnlySpan<char>> Spellings =
            "true t yes y on 1 1.0 wahr vrai verdadero verdadeiro vero waar".Split(' ').Select(word => (word, true))
            .Concat("false f no n off 0 0.0 falsch faux falso onwaar".Split(' ').Select(word => (word, false)))
            .ToDictionary(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();

        public override bool Parse(ReadOnlySpan<char> cell, Formats format) =>
            Spellings.TryGetValue(cell, out bool value) ? value : throw new MisfitException("Write true or false, yes or no, or 1 or 0");
    }
}
