using Windfall.Inputs.Documents;

namespace Windfall.Inputs.Sheets;

/// <summary>Opens each file once, however many tables, series and sweep points name it.</summary>
internal sealed class SheetCatalog
{
    private readonly Dictionary<(string, int?, char?), Lazy<List<Sheet>>> _files = [];

    /// <summary>The file's sheets, or only the one that it names.</summary>
    /// <param name="named">Where the file was named, which its path is relative to.</param>
    public IReadOnlyList<Sheet> Open(SheetFile file, Origin named)
    {
        string path = Resolve(file.Path, named.Source);
        var key = (path, file.Encoding?.CodePage, file.Delimiter);
        _files.TryAdd(key, new(() => Read(path, file, named)));
        var sheets = _files[key].Value;
        if (file.Sheet is not { } wanted)
        {
            return sheets;
        }

        return sheets.Find(sheet => wanted.Equals(sheet.Name?.Trim(), StringComparison.OrdinalIgnoreCase)) is { } found ? [found]
            : throw named.Refuse($"{path} has no sheet {Suggestion.Quote(wanted)}; {Suggestion.Hint(wanted, sheets.Select(sheet => sheet.Name).OfType<string>())}");
    }

    /// <summary>A path typed on the command line may also be relative to where it was typed. Windows' backslashes work everywhere.</summary>
    private static string Resolve(string path, Source namedIn)
    {
        string besideFile = Path.Combine(namedIn.Folder, path);
        string[] candidates = [besideFile, Path.Combine(namedIn.Folder, path.Replace('\\', '/')), namedIn.IsOverride ? path : besideFile];
        return candidates.FirstOrDefault(File.Exists, besideFile);
    }

    private static List<Sheet> Read(string path, SheetFile file, Origin named)
    {
        var source = Source.File(path);
        byte[] bytes = InputFile.ReadBytes(path, InputLimits.DataBytes, named);
        List<Sheet> sheets = WorkbookReader.IsWorkbook(bytes) ? WorkbookReader.Read(bytes, source)
            : [CsvReader.Read(InputFile.Decode(bytes, source, file.Encoding), source, file.Delimiter)];
        sheets.RemoveAll(sheet => sheet.Rows == 0);
        return sheets.Count > 0 ? sheets : throw source.At(1).Refuse($"the file is empty");
    }
}
