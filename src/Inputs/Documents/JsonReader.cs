using System.Text;
using System.Text.Json;

namespace Windfall.Inputs.Documents;

/// <summary>Turns a JSON data file into nodes that know their lines.</summary>
internal sealed class JsonReader
{
    private readonly Source _source;
    private readonly byte[] _bytes;
    private int _counted, _line = 1, _values;

    private JsonReader(string path) => (_source, _bytes) = (Source.File(path), Encoding.UTF8.GetBytes(InputFile.ReadText(path, InputLimits.DataBytes)));

    public static Node Read(string path)
    {
        JsonReader file = new(path);
        Utf8JsonReader tokens = new(file._bytes, new() { MaxDepth = InputLimits.Nesting, AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
        try
        {
            tokens.Read();
            var document = file.ReadNode(ref tokens);

            // Throws if anything follows.
            tokens.Read();
            return document;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw file._source.At((int?)(error as JsonException)?.LineNumber + 1 ?? file._line).Refuse($"this is not valid JSON, or the file is cut short");
        }
    }

    private Node ReadNode(ref Utf8JsonReader tokens)
    {
        var origin = At(tokens.TokenStartIndex);
        if (++_values > InputLimits.Values)
        {
            throw origin.Refuse($"too many values: the limit is {InputLimits.Values:N0}");
        }

        switch (tokens.TokenType)
        {
            case JsonTokenType.StartArray:
                List<Node> items = [];
                while (tokens.Read() && tokens.TokenType != JsonTokenType.EndArray)
                {
                    items.Add(ReadNode(ref tokens));
                }

                return new ListNode(origin, items);
            case JsonTokenType.StartObject:
                OrderedDictionary<string, Entry> entries = [];
                while (tokens.Read() && tokens.TokenType != JsonTokenType.EndObject)
                {
                    var named = At(tokens.TokenStartIndex);
                    string key = InputFile.Readable(tokens.GetString()!, named);
                    tokens.Read();
                    if (!entries.TryAdd(key, new(key, named, ReadNode(ref tokens))))
                    {
                        throw named.Refuse($"duplicate key {Suggestion.Quote(key)}, first given at {entries[key].Origin}");
                    }
                }

                return new MapNode(origin, entries.Values);
            case JsonTokenType.String:
                return new ScalarNode(origin, tokens.GetString()!);
            default:
                return new ScalarNode(origin, Encoding.UTF8.GetString(tokens.ValueSpan), isQuoted: false);
        }
    }

    private Origin At(long position)
    {
        _line += _bytes.AsSpan(_counted..(int)position).Count((byte)'\n');
        _counted = (int)position;
        return _source.At(_line);
    }
}
