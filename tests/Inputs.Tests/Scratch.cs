using System.IO.Compression;
using System.Security;
using System.Text;
using Windfall.Inputs.Importers;
using Windfall.Markets.Studies;

namespace Windfall.Inputs.Tests;

/// <summary>A folder of files that lasts for one test.</summary>
public abstract class Scratch : IDisposable
{
    /// <summary>The least that makes a study. Tests add to it, or change it with overrides.</summary>
    protected const string Small = """
        conventional:
          - {id: g, capacity: 100, price: 20}
        wind:
          - {id: w, capacity: 50, forecast: 30, error_sd: 5}
        demand:
          - {id: load, quantity: 80}
        market:
          design: auction

        """;

    protected string Folder { get; } = Directory.CreateTempSubdirectory("windfall-inputs-").FullName;

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    /// <summary>A workbook whose cells are separated by bars. A number is stored as one, and a cell that starts with &lt; is raw XML.</summary>
    protected static byte[] Workbook(params (string Name, string Rows)[] sheets)
    {
        const string Main = "xmlns=\"http://schemas.openxmlformats.org/spreadsheetml/2006/main\"";
        const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        static string Cell(string text) => text.StartsWith('<') ? text
            : text != "" && text.All(letter => char.IsDigit(letter) || letter == '.') ? $"<c><v>{text}</v></c>"
            : $"<c t=\"inlineStr\"><is><t>{SecurityElement.Escape(text)}</t></is></c>";
        static string Row(string row, int index) => $"<row r=\"{index + 1}\">{string.Concat(row.Split('|').Select(Cell))}</row>";

        using var bytes = new MemoryStream();
        using (var package = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string name, string xml)
            {
                using var part = package.CreateEntry(name).Open();
                part.Write(Encoding.UTF8.GetBytes(xml));
            }

            var numbered = sheets.Index().ToList();
            Add("xl/workbook.xml", $"<workbook {Main} xmlns:r=\"{Relations}\"><sheets>{string.Concat(numbered.Select(sheet => $"<sheet name=\"{sheet.Item.Name}\" sheetId=\"{sheet.Index + 1}\" r:id=\"s{sheet.Index}\"/>"))}</sheets></workbook>");
            Add("xl/_rels/workbook.xml.rels", $"<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">{string.Concat(numbered.Select(sheet => $"<Relationship Id=\"s{sheet.Index}\" Type=\"{Relations}/worksheet\" Target=\"worksheets/sheet{sheet.Index + 1}.xml\"/>"))}</Relationships>");
            Add("xl/styles.xml", $"<styleSheet {Main}><cellXfs count=\"2\"><xf numFmtId=\"0\"/><xf numFmtId=\"22\" applyNumberFormat=\"1\"/></cellXfs></styleSheet>");
            numbered.ForEach(sheet => Add($"xl/worksheets/sheet{sheet.Index + 1}.xml", $"<worksheet {Main}><sheetData>{string.Concat(sheet.Item.Rows.Split('\n').Select(Row))}</sheetData></worksheet>"));
        }

        return bytes.ToArray();
    }

    protected static void AssertMentions(string text, params string[] words) => Assert.All(words, word => Assert.Contains(word, text, StringComparison.Ordinal));

    protected string Write(string name, string text) => Write(name, Encoding.UTF8.GetBytes(text));

    protected string Write(string name, byte[] bytes)
    {
        string path = Path.Combine(Folder, name);
        Directory.CreateDirectory(Path.GetDirectoryName(path));

        // Some file systems send a file to the disk at once if it is written over.
        File.Delete(path);
        File.WriteAllBytes(path, bytes);
        return path;
    }

    protected Study Load(string yaml, params string[] overrides) => StudyFile.Load(Write("study.yaml", yaml), overrides);

    protected MarketCase Case(params string[] overrides) => Load(Small, overrides).Points.Single().Case;

    /// <summary>The problems as they are printed, without the folder's name.</summary>
    protected string[] Problems(Action read) =>
        [.. Assert.Throws<StudyException>(read).Problems.Select(problem => problem.ToString().Replace(Folder + Path.DirectorySeparatorChar, ""))];

    protected string Problem(params string[] overrides) => Assert.Single(Problems(() => Case(overrides)));

    private protected Study Load(ImportedStudy imported, params string[] overrides) =>
        StudyFile.Load(imported.Files.Select(file => Write($"imported/{file.Name}", file.Text)).ToList()[^1], overrides);
}
