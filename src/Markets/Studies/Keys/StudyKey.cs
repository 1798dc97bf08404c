using System.Collections;
using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;

namespace Windfall.Markets.Studies.Keys;

/// <summary>A property that has a <see cref="KeyAttribute"/>.</summary>
internal sealed class StudyKey(PropertyInfo property, KeyAttribute described)
{
    private static readonly ConcurrentDictionary<Type, StudyKey[]> ByRecord = new();

    public string Name { get; } = JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name);

    public PropertyInfo Property => property;

    public KeyAttribute Described => described;

    public bool IsRequired => described.Required || property.IsDefined(typeof(RequiredMemberAttribute));

    /// <summary>The type of its rows, if it is a list.</summary>
    public Type? RowType { get; } =
        property.PropertyType is { IsGenericType: true } type && type.GetGenericTypeDefinition() == typeof(IReadOnlyList<>)
            ? type.GenericTypeArguments[0]
            : null;

    /// <summary>Those of its base types first. A type that is no part of a study has none.</summary>
    public static StudyKey[] Of(Type record) => ByRecord.GetOrAdd(record, static type => type.Assembly != typeof(StudyKey).Assembly ? [] :
    [
        .. Of(type.BaseType!),
        .. from property in type.GetProperties(BindingFlags.Public | BindingFlags.Instance | BindingFlags.DeclaredOnly)
           let described = property.GetCustomAttribute<KeyAttribute>()
           where described is not null
           orderby property.MetadataToken
           select new StudyKey(property, described),
    ]);

    /// <summary>Shows the visitor every value under a record's keys, however deep. A null that it sees is an item of a list or dictionary.</summary>
    public static void Visit(object? value, Action<object?> visit)
    {
        visit(value);
        if (value is null or string or ValueType or Hourly)
        {
            return;
        }

        foreach (object? item in (value as IDictionary)?.Values ?? value as IEnumerable ?? Of(value.GetType()).Select(key => key.Property.GetValue(value)).OfType<object>())
        {
            Visit(item, visit);
        }
    }
}
