using System.Globalization;
using System.Reflection;
using System.Text.Json;
using static Windfall.Inputs.Keys.Shapes;

namespace Windfall.Inputs.Keys;

/// <summary>Builds the shapes of a study's records from their <see cref="KeyAttribute"/>s.</summary>
/// <param name="own">Shapes that do not follow from a type.</param>
internal sealed class DescribedShapes(Dictionary<Type, Shape> own)
{
    private static readonly Func<object, object> Clone = typeof(object).GetMethod(nameof(MemberwiseClone), BindingFlags.NonPublic | BindingFlags.Instance)!.CreateDelegate<Func<object, object>>();

    private readonly Dictionary<Type, Shape> _shapes = new(own)
    {
        [typeof(double)] = Number,
        [typeof(int)] = Count,
        [typeof(long)] = Whole,
        [typeof(bool)] = Flag,
        [typeof(string)] = Text,
        [typeof(Hourly)] = HourlyShape.Instance,
    };

    public RecordShape<T> Record<T>()
        where T : class => (RecordShape<T>)Of(typeof(T));

    public Shape Of(Type type)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (!_shapes.TryGetValue(type, out var shape))
        {
            var (method, argument) = type.IsEnum ? (nameof(Members), type)
                : !type.IsGenericType ? (nameof(Keys), type)
                : (type.GenericTypeArguments.Length == 1 ? nameof(Rows) : nameof(Entries), type.GenericTypeArguments[^1]);
            _shapes[type] = shape = (Shape)typeof(DescribedShapes).GetMethod(method, BindingFlags.NonPublic | BindingFlags.Static)!.MakeGenericMethod(argument).Invoke(null, [this])!;
        }

        return shape;
    }

    private static Shape<T> Members<T>(DescribedShapes _)
        where T : struct, Enum => Choice([.. Enum.GetValues<T>().Select(value => (Spelling(value), value))]);

    private static ListShape<T> Rows<T>(DescribedShapes shapes) => new((Shape<T>)shapes.Of(typeof(T)), (T)Blank(typeof(T)));

    private static DictionaryShape<T> Entries<T>(DescribedShapes shapes) => new((Shape<T>)shapes.Of(typeof(T)));

    private static RecordShape<T> Keys<T>(DescribedShapes shapes)
        where T : class
    {
        RecordShape<T> record = new((T)Blank(typeof(T)));
        foreach (var key in StudyKey.Of(typeof(T)))
        {
            string meaning = key.Described.Meaning + (key.IsRequired ? "" : DefaultOf(key.Property.GetValue(record.Blank)));
            record.Set(new(key.Name, meaning, shapes.Of(key.Property.PropertyType), key.IsRequired), (before, value) =>
            {
                object after = Clone(before);
                key.Property.SetValue(after, value);
                return (T)after;
            });
        }

        return record;
    }

    private static string Spelling(Enum value) =>
        value.GetType().GetField(value.ToString())!.GetCustomAttribute<SpelledAttribute>()?.Spelling ?? JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    private static string DefaultOf(object? value) => value switch
    {
        Hourly figure => DefaultOf(figure[0]),
        Enum member => $" Default {Spelling(member)}.",
        IConvertible plain => $" Default {plain.ToString(CultureInfo.InvariantCulture).ToLowerInvariant()}.",
        _ => "",
    };

    /// <summary>Its defaults, and something harmless for each required key, so that one that is missing is reported only once.</summary>
    private static object Blank(Type type)
    {
        if (type == typeof(string) || type == typeof(Hourly) || type.IsValueType)
        {
            return type == typeof(string) ? "" : type == typeof(Hourly) ? Hourly.Zero : type == typeof(double) ? 1.0 : Activator.CreateInstance(type)!;
        }

        if (type.IsInterface)
        {
            return Activator.CreateInstance((type.GenericTypeArguments.Length == 1 ? typeof(List<>) : typeof(Dictionary<,>)).MakeGenericType(type.GenericTypeArguments))!;
        }

        var constructor = type.GetConstructors()[0];
        object blank = constructor.Invoke([.. constructor.GetParameters().Select(parameter => Blank(parameter.ParameterType))]);
        foreach (var key in StudyKey.Of(type).Where(key => key.IsRequired))
        {
            key.Property.SetValue(blank, Blank(key.Property.PropertyType));
        }

        return blank;
    }
}
