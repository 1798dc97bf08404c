namespace Windfall.Inputs.Importers;

/// <summary>Reads an importer's files back before they are handed over, so that it never leaves a study that cannot be used.</summary>
internal static class ImportCheck
{
    /// <exception cref="StudyException">The source breaks a rule of studies.</exception>
    public static Study Load(IEnumerable<(string Name, string Text)> files)
    {
        var folder = Directory.CreateTempSubdirectory("windfall-import-");
        try
        {
            foreach (var (name, text) in files)
            {
                File.WriteAllText(Path.Join(folder.FullName, name), text);
            }

            return StudyFile.Load(Path.Join(folder.FullName, ImportedStudy.FileName));
        }
        catch (StudyException refusal)
        {
            // The places are in files that the user never sees, but each cause begins with the row's id.
            string Plain(string text) => text.Replace(folder.FullName + Path.DirectorySeparatorChar, "", StringComparison.Ordinal);
            var problems = refusal.Problems.Select(problem => new StudyProblem("as imported", Plain(problem.Cause)));
            throw new StudyException([.. problems, new("import", "the source makes no valid study, so nothing was written")]);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
