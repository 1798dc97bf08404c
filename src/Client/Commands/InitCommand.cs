using System.CommandLine;
using System.Text;
using Windfall.Client.Output;
using Windfall.Client.Presentation;
using Windfall.Client.Terminal;
using Windfall.Inputs;

namespace Windfall.Client.Commands;

internal static class InitCommand
{
    private const string DefaultTemplate = "rts24-day";
    private const string StudyName = "study.yaml";
    private const string SchemaName = "study.schema.json";

    public static Command Create()
    {
        Argument<string?> template = new("TEMPLATE") { Description = $"A bundled scenario. Without one, all are listed and {DefaultTemplate} is written.", Arity = ArgumentArity.ZeroOrOne };
        Argument<string> folder = new("DIR") { Description = $"Where to write {StudyName} and its schema.", DefaultValueFactory = _ => "." };
        Option<bool> listOnly = new("--list") { Description = "Only list the bundled scenarios." };
        Command command = new("init", "List the bundled scenarios, and write one to start from.") { template, folder, listOnly };
        command.SetAction(parsed =>
        {
            string? name = parsed.GetValue(template);
            if (name is null || parsed.GetValue(listOnly))
            {
                List();
            }

            if (!parsed.GetValue(listOnly))
            {
                Write(Find(name ?? DefaultTemplate), parsed.GetRequiredValue(folder));
            }
        });
        return command;
    }

    private static void List()
    {
        TextLayout layout = new(Console.Out, ResultPrinter.Width);
        int indent = Template.All.Max(template => template.Name.Length) + 2;
        Console.WriteLine("Bundled scenarios, for 'windfall init TEMPLATE [DIR]':");
        foreach (Template template in Template.All)
        {
            layout.Paragraph(template.Description, bullet: $"  {template.Name.PadRight(indent)}");
        }

        Console.WriteLine();
    }

    private static Template Find(string name) => Template.All.FirstOrDefault(template => template.Name == name)
        ?? throw new StudyException(name, $"there is no such bundled scenario. Choose from {string.Join(", ", Template.All.Select(template => template.Name))}.");

    private static void Write(Template template, string folder)
    {
        string study = folder == "." ? StudyName : Path.Combine(folder, StudyName);
        if (Path.Exists(study))
        {
            throw new StudyException(study, $"it exists already, and is left as it is. Name another folder: windfall init {template.Name} DIR");
        }

        Directory.CreateDirectory(folder);
        string schema = Path.Combine(folder, SchemaName);
        if (!Path.Exists(schema))
        {
            AtomicFile.Write(schema, stream => stream.Write(Encoding.UTF8.GetBytes(StudySchema.Json)));
        }

        AtomicFile.Write(study, stream => stream.Write(Encoding.UTF8.GetBytes($"# yaml-language-server: $schema=./{SchemaName}\n{template.Text}")));
        Console.WriteLine(PlainText.Of($"Wrote {template.Name} as {study}. Next: windfall run {ShellWord.Of(study)}"));
    }
}
