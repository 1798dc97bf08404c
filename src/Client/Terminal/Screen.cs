using Windfall.Client.Presentation;

namespace Windfall.Client.Terminal;

/// <summary>A digest as text: its findings, and then its first table on the same screen, or else all of its tables.</summary>
internal static class Screen
{
    /// <summary>This leaves room, within 40, for the line that says where the result was saved.</summary>
    public const int MostLines = 38;

    /// <summary>What findings leave to a long table.</summary>
    private const int TableLines = 17;

    private const string Bullet = "• ";

    public static string InFull(string name, Digest digest, int width) => Text(width, layout =>
    {
        Lead(layout, name, digest, digest.Findings.Count);
        foreach (TextTable table in digest.Tables)
        {
            layout.Table(table);
        }
    });

    public static string InShort(string name, Digest digest, int width)
    {
        int Height(Action<TextLayout> write) => Text(width, write).Count(character => character == '\n');
        int Most(int count, Func<int, bool> fits) => Enumerable.Range(1, Math.Min(count, MostLines)).Reverse().FirstOrDefault(fits, Math.Min(count, 1));

        TextTable table = digest.Tables[0];
        int room = MostLines - 1, reserved = Math.Min(TableLines, Height(layout => layout.Excerpt(table, TableLines)));
        int findings = Most(digest.Findings.Count, count => Height(layout => Lead(layout, name, digest, count)) + reserved <= room);
        room -= Height(layout => Lead(layout, name, digest, findings));
        int rows = Most(table.RowCount, count => Height(layout => layout.Excerpt(table, count)) <= room);
        return Text(width, layout =>
        {
            Lead(layout, name, digest, findings);
            int columns = layout.Excerpt(table, rows);
            (int Count, string Noun)[] omitted =
                [(digest.Findings.Count - findings, "finding"), (table.RowCount - rows, "row"), (table.Figures.Count - columns, "column"), (digest.Tables.Count - 1, "table")];
            if (omitted.Any(part => part.Count > 0))
            {
                layout.Paragraph($"--tables adds {Words.List(omitted.Where(part => part.Count > 0).Select(part => Words.Count(part.Count, part.Noun)))}.");
            }
        });
    }

    private static void Lead(TextLayout layout, string name, Digest digest, int findings)
    {
        layout.Paragraph($"{name}: {digest.Scope}");
        layout.Paragraph("");
        foreach (string finding in digest.Findings.Take(findings))
        {
            layout.Paragraph(finding, Bullet);
        }
    }

    private static string Text(int width, Action<TextLayout> write)
    {
        using StringWriter text = new();
        write(new(text, width));
        return text.ToString();
    }
}
