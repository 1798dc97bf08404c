using System.CommandLine;
using System.Text;
using Windfall.Client.Output;
using Windfall.Client.Presentation;
using Windfall.Client.Terminal;
using Windfall.Inputs.Importers;
using Windfall.Inputs.Importers.Pypsa;

namespace Windfall.Client.Commands;

internal static class ImportCommand
{
    private const int MostSteps = 500;

    public static Command Create() =>
        new("import", "Write a study from a standard test system or a PyPSA network.") { Matpower(), RtsGmlc(), PglibUc(), Pypsa() };

    private static Command Matpower()
    {
        Argument<string> file = new("FILE") { Description = "A MATPOWER case (.m), such as those of PGLib." };
        Option<Susceptance> susceptance = new("--susceptance")
        {
            Description = "matpower: 1 / (x × tap). series: x / (r² + x²), which gives PGLib's published costs.",
            HelpName = "matpower|series",
        };
        Option<int> steps = new("--steps") { Description = "How many offer steps stand for a quadratic cost.", HelpName = "N", DefaultValueFactory = _ => MatpowerImporter.DefaultSteps };
        susceptance.AcceptOnlyFromAmong("matpower", "series");
        return Importing(new("matpower", "Import a MATPOWER case as one hour of an auction on its network.") { file, susceptance, steps }, parsed =>
            parsed.GetValue(steps) is >= 1 and <= MostSteps
                ? MatpowerImporter.Import(parsed.GetRequiredValue(file), parsed.GetValue(susceptance), parsed.GetValue(steps))
                : throw new StudyException(steps.Name, $"must be from 1 to {MostSteps}"));
    }

    private static Command RtsGmlc()
    {
        Argument<string> folder = new("FOLDER") { Description = "A copy of the RTS-GMLC repository, or its RTS_Data folder." };
        Option<bool> linked = new("--linked") { Description = "Add its ramps, commitment data and storage, so that whole days clear at once." };
        Option<bool> noCommitment = new("--no-commitment") { Description = "With --linked: only ramps and storage, which clear far faster." };
        Option<bool> links = new("--links") { Description = "Add its DC line, as a link." };
        Option<bool> trips = new("--trips") { Description = "Let units fail, as often as their mean times to failure say." };
        Option<bool> fuels = new("--fuels") { Description = "Give units a fuel and heat rates, so that fuel and carbon prices can vary." };
        Command command = new("rts-gmlc", "Import RTS-GMLC with its year of load, forecasts and actual wind.")
        {
            folder, linked, noCommitment, links, trips, fuels,
        };
        return Importing(command, parsed => RtsGmlcImporter.Import(
            parsed.GetRequiredValue(folder),
            (parsed.GetValue(linked), parsed.GetValue(noCommitment)) switch
            {
                (true, false) => RtsGmlcLinking.Commitment,
                (true, true) => RtsGmlcLinking.RampsAndStorage,
                (false, false) => RtsGmlcLinking.None,
                _ => throw new StudyException(noCommitment.Name, $"goes with {linked.Name}; without that nothing is committed anyway"),
            },
            parsed.GetValue(links),
            parsed.GetValue(trips),
            parsed.GetValue(fuels)));
    }

    private static Command PglibUc()
    {
        Argument<string> file = new("FILE") { Description = "A case of PGLib-UC (.json)." };
        return Importing(new("pglib-uc", "Import a unit commitment benchmark as one horizon, whose cost is its objective.") { file }, parsed => PglibUcImporter.Import(parsed.GetRequiredValue(file)));
    }

    private static Command Pypsa()
    {
        Argument<string> folder = new("FOLDER") { Description = "What PyPSA's export_to_csv_folder wrote, solved or not." };
        Option<double> errorSd = new("--error-sd")
        {
            Description = "Give wind and solar errors whose standard deviation is this share of their capacity.",
            HelpName = "SHARE",
        };
        Option<string> zones = new("--zones")
        {
            Description = "The column of buses.csv that names the zones. Default: country, if there is one.",
            HelpName = "COLUMN",
        };
        Option<bool> skip = new(ImportNotes.SkipFlag) { Description = "Leave out what a study cannot hold, in place of refusing it." };
        Command command = new("pypsa", "Import a PyPSA network as an auction, whose cost is its objective of operation.")
        {
            folder, errorSd, zones, skip,
        };
        return Importing(command, parsed => PypsaImporter.Import(parsed.GetRequiredValue(folder), new(
            parsed.GetValue(errorSd) is >= 0 and <= 1 and var share ? share : throw new StudyException(errorSd.Name, "must be from 0 to 1"),
            parsed.GetValue(zones),
            parsed.GetValue(skip))));
    }

    private static Command Importing(Command command, Func<ParseResult, ImportedStudy> import)
    {
        Option<string> folder = new("--out") { Description = $"The folder for {ImportedStudy.FileName} and its tables.", HelpName = "DIR", Required = true };
        Option<bool> force = new("--force") { Description = "Replace files of the same names in that folder." };
        command.Add(folder);
        command.Add(force);
        command.SetAction(parsed =>
        {
            var study = import(parsed);
            var loaded = Write(study, parsed.GetRequiredValue(folder), parsed.GetValue(force));
            Describe(study, loaded, Path.Combine(parsed.GetRequiredValue(folder), ImportedStudy.FileName));
        });
        return command;
    }

    /// <returns>The study as it reads back.</returns>
    private static Study Write(ImportedStudy study, string folder, bool force)
    {
        if (string.IsNullOrWhiteSpace(folder))
        {
            throw new StudyException("--out", "needs the name of a folder");
        }

        var files = study.Files.ToList();
        string[] taken = [.. files.Select(file => file.Name).Where(name => Path.Exists(Path.Combine(folder, name)))];
        if (taken.Length > 0 && !force)
        {
            throw new StudyException(folder, $"it holds {Words.List(taken)} already, so nothing was written. Name another folder, or add --force to replace them");
        }

        var loaded = ImportCheck.Load(files);
        Directory.CreateDirectory(folder);
        foreach (var (name, text) in files)
        {
            AtomicFile.Write(Path.Combine(folder, name), stream => stream.Write(Encoding.UTF8.GetBytes(text)));
        }

        return loaded;
    }

    private static void Describe(ImportedStudy study, Study loaded, string path)
    {
        TextLayout layout = new(Console.Out, ResultPrinter.Width);
        layout.Paragraph(study.Summary);
        foreach (var (title, notes) in new[] { ("Assumed:", study.Assumptions), ("Left out:", study.LeftOut) }.Where(section => section.Item2.Count > 0))
        {
            layout.Paragraph(title);
            notes.ToList().ForEach(note => layout.Paragraph(note, bullet: "• "));
        }

        if (study.Objective is { } objective)
        {
            try
            {
                layout.Paragraph(objective.Describe(loaded));
            }
            catch (ClearingException error)
            {
                Messages.Warning($"The study cannot be cleared as it stands, so the amount between energy_cost and the case's objective is unknown: {error.Message}");
            }
        }

        Console.WriteLine(PlainText.Of($"Wrote {path}, whose comments repeat the assumptions. Next: windfall validate {ShellWord.Of(path)}"));
    }
}
