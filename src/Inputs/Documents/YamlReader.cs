using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Windfall.Inputs.Documents;

/// <summary>Turns YAML into nodes that know their lines, with aliases and merge keys resolved, within the limits.</summary>
internal sealed class YamlReader
{
    private const string MergeKey = "<<";

    private readonly Parser _parser;
    private readonly Origin _start;
    private readonly ProblemList _problems;
    private readonly Dictionary<AnchorName, (Node Node, int Size, int Height)> _anchors = [];
    private int _size;
    private int _deepest;

    private YamlReader(string text, Origin start, ProblemList problems) => (_parser, _start, _problems) = (new Parser(new StringReader(text)), start, problems);

    /// <param name="start">Where the text begins: line 1 of a file, or the line of a table's cell.</param>
    /// <param name="problems">Takes the problems that leave the document readable; others are thrown.</param>
    public static Node Read(string text, Origin start, ProblemList problems)
    {
        var reader = new YamlReader(text, start, problems);
        try
        {
            return reader.ReadDocument();
        }
        catch (YamlException error)
        {
            throw reader.Explain(error, text.Split('\n'));
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException or OverflowException)
        {
            // YamlDotNet's scanner gives up on some broken texts without saying where.
            throw reader.At(reader._parser.Current?.End ?? Mark.Empty).Refuse($"this is not valid YAML: look for a bracket or quote that is not closed");
        }
    }

    /// <summary>The parser names where the construct began, which may be far above an invisible character that broke it.</summary>
    private StudyException Explain(YamlException error, string[] lines)
    {
        bool blamesTab = error.Message.Contains(" tab", StringComparison.Ordinal);
        int culprit = Array.FindIndex(lines, line => (blamesTab && line.TrimStart(' ').StartsWith('\t')) || line.TrimStart(' ').StartsWith('\u00A0') || line.Contains(":\u00A0", StringComparison.Ordinal));
        return culprit < 0 ? At(error.Start).Refuse($"this is not valid YAML. {error.Message}")
            : (_start with { Line = _start.Line + culprit }).Refuse($"this is not valid YAML: this line has a tab or a no-break space where plain spaces belong");
    }

    private Node ReadDocument()
    {
        _parser.Consume<StreamStart>();
        Node document = new ScalarNode(_start, "", isQuoted: false);
        while (_parser.TryConsume<DocumentStart>(out var start))
        {
            var next = ReadNode(1);
            document = next.IsNull ? document : document.IsNull ? next : throw At(start.Start).Refuse($"a second YAML document starts here, but a study is one document");
            _parser.Consume<DocumentEnd>();
        }

        return document;
    }

    private Node ReadNode(int depth)
    {
        if (_parser.TryConsume<AnchorAlias>(out var alias))
        {
            if (!_anchors.TryGetValue(alias.Value, out var anchored))
            {
                throw At(alias.Start).Refuse($"the alias *{alias.Value} has no complete anchor &{alias.Value} before it");
            }

            Grow(anchored.Size, depth + anchored.Height, alias.Start);
            return anchored.Node;
        }

        var opening = _parser.Consume<NodeEvent>();
        (int sizeBefore, int deepestBefore, _deepest) = (_size, _deepest, 0);
        Grow(1, depth, opening.Start);
        Node node = opening switch
        {
            Scalar scalar => new ScalarNode(At(scalar.Start), InputFile.Readable(scalar.Value, At(scalar.Start)), scalar.Style != ScalarStyle.Plain || scalar.Tag == "tag:yaml.org,2002:str"),
            SequenceStart => ReadList(At(opening.Start), depth),
            _ => ReadMap(At(opening.Start), depth),
        };
        if (!opening.Anchor.IsEmpty)
        {
            _anchors[opening.Anchor] = (node, _size - sizeBefore, _deepest - depth);
        }

        _deepest = Math.Max(_deepest, deepestBefore);
        return node;
    }

    private ListNode ReadList(Origin origin, int depth)
    {
        List<Node> items = [];
        while (!_parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(ReadNode(depth + 1));
        }

        return new(origin, items);
    }

    private MapNode ReadMap(Origin origin, int depth)
    {
        OrderedDictionary<string, Entry> entries = [];
        List<Entry> merged = [];
        while (!_parser.TryConsume<MappingEnd>(out _))
        {
            Node key = ReadNode(depth + 1), value = ReadNode(depth + 1);
            if (key is not ScalarNode name)
            {
                _problems.Add(key.Origin, "a key must be plain text");
            }
            else if (name is { Text: MergeKey, IsQuoted: false })
            {
                merged.AddRange(Merged(value, key.Origin));
            }
            else if (!entries.TryAdd(name.Text, new(name.Text, key.Origin, value)))
            {
                _problems.Add(key.Origin, $"duplicate key {Suggestion.Quote(name.Text)}, first given at {entries[name.Text].Origin}");
            }
        }

        merged.ForEach(entry => entries.TryAdd(entry.Key, entry));
        return new(origin, entries.Values);
    }

    private static IEnumerable<Entry> Merged(Node value, Origin origin) => (value is ListNode list ? list.Items : [value])
        .SelectMany(item => (item as MapNode)?.Entries ?? throw origin.Refuse($"'{MergeKey}' merges a mapping, or a list of mappings"));

    private void Grow(int values, int depth, Mark mark)
    {
        (_size, _deepest) = (_size + values, Math.Max(_deepest, depth));
        if (depth > InputLimits.Nesting)
        {
            throw At(mark).Refuse($"the nesting is too deep: the limit is {InputLimits.Nesting} levels");
        }

        if (_size > InputLimits.Values)
        {
            throw At(mark).Refuse($"too many values: the limit is {InputLimits.Values:N0}, counting each alias as all that it expands to. Put long series in CSV files");
        }
    }

    private Origin At(Mark mark) => _start with { Line = _start.Line + (int)mark.Line - 1 };
}
