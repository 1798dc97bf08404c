using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Nodes;
using Windfall.Inputs.Documents;

namespace Windfall.Inputs.Keys;

/// <summary>What a value of a study looks like. Reading and the JSON Schema both come from it, so they cannot drift apart.</summary>
internal abstract class Shape
{
    /// <summary>Whether a table's cell of this shape is text rather than a number.</summary>
    public virtual bool IsText => false;

    /// <summary>A word that a cell may hold in place of a number.</summary>
    public virtual string? Word => null;

    public abstract JsonObject Schema();

    /// <summary>Reads a node, for a caller that does not know the type.</summary>
    public abstract bool TryReadAny(Node node, KeyPath path, Reading reading, out object? value);
}

internal abstract class Shape<T> : Shape
{
    /// <summary>Reads a node, or tells <paramref name="reading"/> why it cannot.</summary>
    public abstract bool TryRead(Node node, KeyPath path, Reading reading, [MaybeNullWhen(false)] out T value);

    public override bool TryReadAny(Node node, KeyPath path, Reading reading, out object? value)
    {
        bool isRead = TryRead(node, path, reading, out var read);
        value = read;
        return isRead;
    }
}

internal delegate bool TryParse<T>(string text, [MaybeNullWhen(false)] out T value);

/// <summary>A single value.</summary>
/// <param name="expected">Completes "must be …" for the text that was refused.</param>
internal sealed class ScalarShape<T>(TryParse<T> parse, Func<string, string> expected, Func<JsonObject> schema) : Shape<T>
{
    public override bool IsText => typeof(T) == typeof(string) || typeof(T).IsEnum;

    public override JsonObject Schema() => schema();

    public override bool TryRead(Node node, KeyPath path, Reading reading, [MaybeNullWhen(false)] out T value)
    {
        value = default;
        return (node is ScalarNode scalar && parse(scalar.Text.Trim(), out value)) || reading.Refuse(node, path, expected((node as ScalarNode)?.Text ?? ""));
    }
}

/// <summary>A list. An item that cannot be read is replaced by <paramref name="blank"/>, so that the others keep their places.</summary>
internal sealed class ListShape<T>(Shape<T> item, T blank) : Shape<IReadOnlyList<T>>
{
    public override JsonObject Schema() => new() { ["type"] = "array", ["items"] = item.Schema() };

    public override bool TryRead(Node node, KeyPath path, Reading reading, [MaybeNullWhen(false)] out IReadOnlyList<T> value)
    {
        value = node is not ListNode list ? null : reading.Once<T[]>(this, node, () =>
            [.. list.Items.Select((row, index) => item.TryRead(row, path.Row(index, (row as MapNode)?.TextOf("id")), reading, out var read) ? read : blank)]);
        return value is not null || reading.Refuse(node, path, "a list");
    }
}

/// <summary>A mapping whose keys are the user's own, such as ids.</summary>
internal sealed class DictionaryShape<T>(Shape<T> item) : Shape<IReadOnlyDictionary<string, T>>
{
    public override JsonObject Schema() => new() { ["type"] = "object", ["additionalProperties"] = item.Schema() };

    public override bool TryRead(Node node, KeyPath path, Reading reading, out IReadOnlyDictionary<string, T> value)
    {
        Dictionary<string, T> entries = [];
        foreach (var entry in (node as MapNode)?.Entries ?? [])
        {
            if (!entry.Value.IsNull && item.TryRead(entry.Value, path[entry.Key], reading, out var read))
            {
                entries[entry.Key] = read;
            }
        }

        value = entries;
        return node is MapNode || reading.Refuse(node, path, "a mapping of name: value");
    }
}

/// <summary>One of two shapes, told apart by the look of the node.</summary>
internal sealed class EitherShape<T>(Func<Node, bool> isFirst, Shape<T> first, Shape<T> second) : Shape<T>
{
    public override JsonObject Schema() => Shapes.AnyOf(first.Schema(), second.Schema());

    public override bool TryRead(Node node, KeyPath path, Reading reading, [MaybeNullWhen(false)] out T value) =>
        (isFirst(node) ? first : second).TryRead(node, path, reading, out value);
}

/// <summary>A shape whose value is turned into another.</summary>
internal sealed class ConvertedShape<TFrom, T>(Shape<TFrom> from, Func<TFrom, T> convert) : Shape<T>
{
    public override JsonObject Schema() => from.Schema();

    public override bool TryRead(Node node, KeyPath path, Reading reading, [MaybeNullWhen(false)] out T value)
    {
        value = default;
        if (!from.TryRead(node, path, reading, out var read))
        {
            return false;
        }

        value = convert(read);
        return true;
    }
}

/// <summary>A value that is kept as a node, because another stage gives it its meaning.</summary>
internal sealed class NodeShape(Func<JsonObject> schema) : Shape<Node>
{
    public override JsonObject Schema() => schema();

    public override bool TryRead(Node node, KeyPath path, Reading reading, out Node value)
    {
        value = node;
        return true;
    }
}
