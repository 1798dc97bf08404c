using System.Text;
using System.Text.Json;

namespace Windfall.Inputs.Importers;

/// <summary>A study that an importer made, not yet written anywhere.</summary>
/// <param name="Summary">What it holds, in one sentence.</param>
/// <param name="Assumptions">How the source was turned into a study.</param>
/// <param name="LeftOut">What the source has and the study lacks.</param>
/// <param name="Body">The study's YAML, after its name.</param>
/// <param name="Tables">By file name.</param>
internal sealed record ImportedStudy(
    string Name, string Summary, IReadOnlyList<string> Assumptions, IReadOnlyList<string> LeftOut, string Body, IReadOnlyDictionary<string, ImportedTable> Tables)
{
    public const string FileName = "study.yaml";

    private const int CommentWidth = 110;
    private const int MostNamed = 8;

    /// <summary>Set if what separates <c>energy_cost</c> from the source's objective depends on the dispatch.</summary>
    public ObjectiveGap? Objective { get; init; }

    /// <summary>The study comes last, so that it never names a table that is not there yet.</summary>
    public IEnumerable<(string Name, string Text)> Files => Tables.Select(table => (table.Key, table.Value.ToCsv())).Append((FileName, Yaml()));

    /// <summary>Text as a YAML string that means nothing else.</summary>
    public static string Quote(string text) => JsonSerializer.Serialize(text, WindfallJson.Compact);

    /// <summary>A note on some things, naming the first few; none if there are no such things.</summary>
    public static IEnumerable<string> Note(string what, IReadOnlyCollection<string> names) => names.Count == 0 ? []
        : [$"{what} ({names.Count}): {string.Join(", ", names.Take(MostNamed))}{(names.Count > MostNamed ? ", …" : ".")}"];

    private string Yaml()
    {
        StringBuilder yaml = new();
        Comment(yaml, Summary, "");
        foreach (var (title, notes) in new[] { ("Assumptions", Assumptions), ("Left out", LeftOut) }.Where(section => section.Item2.Count > 0))
        {
            yaml.Append("#\n# ").Append(title).Append('\n');
            notes.ToList().ForEach(note => Comment(yaml, note, "- "));
        }

        return yaml.Append("format: 1\nname: ").Append(Quote(Name)).Append('\n').Append(Body).Append('\n').ToString();
    }

    /// <summary>Splitting at all white space and control characters keeps a name from ending the comment.</summary>
    private static void Comment(StringBuilder yaml, string text, string bullet)
    {
        int lineStart = yaml.Length;
        yaml.Append("# ").Append(bullet);
        string separator = "";
        foreach (string word in string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter)).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
        {
            if (yaml.Length - lineStart + word.Length > CommentWidth)
            {
                lineStart = yaml.Length;
                separator = "\n# " + new string(' ', bullet.Length);
            }

            yaml.Append(separator).Append(word);
            separator = " ";
        }

        yaml.Append('\n');
    }
}
