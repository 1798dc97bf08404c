using System.Text;
using System.Text.Json;
using Microsoft.VisualBasic.FileIO;
using Windfall.Client.Output;
using Windfall.Client.Tests.Support;
using Windfall.Markets.Core.Columns;

namespace Windfall.Client.Tests.Output;

[Collection(nameof(Results))]
public class CsvTests(Results results)
{
    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("-2+3", "'-2+3")]
    [InlineData(" @SUM(A1)", " '@SUM(A1)")]
    [InlineData("a;+1", "a;'+1")]
    [InlineData("\t=1", @"\u0009=1")]
    [InlineData("north-sea, \"2\"", "north-sea, \"2\"")]
    [InlineData(-1.5, "-1.5")]
    public void No_formula_fires_and_numbers_stay_numbers(object cell, string read) => Assert.Equal([read, "end"], Parse(Write(cell))[1]);

    [Fact]
    public void Only_a_file_with_other_than_ASCII_has_a_byte_order_mark()
    {
        Assert.Equal((byte)'a', Write("Rhone")[0]);
        Assert.Equal(Encoding.UTF8.GetPreamble(), Write("Rhône")[..3]);
    }

    [Fact]
    public void Tables_hold_the_summarys_numbers_to_the_last_digit()
    {
        string folder = results.Of("run", "sweep").Folder;
        using JsonDocument summary = JsonDocument.Parse(File.ReadAllBytes(Path.Combine(folder, "summary.json")));
        JsonElement point = summary.RootElement.GetProperty("points")[5];
        List<string[]> table = Parse(File.ReadAllBytes(Path.Combine(folder, "participants.csv")));
        Dictionary<string, string> row = table[0].Zip(table.Single(cells => cells is ["5", "dual", "1", "north", "wind", "profit", ..])).ToDictionary();

        Assert.All(point.GetProperty("participants").GetProperty("north").GetProperty("profit").EnumerateObject(), figure => Assert.Equal(figure.Value.GetRawText(), row[figure.Name]));
        Assert.Equal(point.GetProperty("versus_first").GetProperty("participants").GetProperty("north").GetProperty("profit").GetProperty("se").GetRawText(), row["versus_first_se"]);
    }

    [Fact]
    public void A_linked_day_has_a_row_for_each_period_and_firm()
    {
        List<string[]> Table(string name) => Parse(File.ReadAllBytes(Path.Combine(results.Of("run", "day").Folder, name)));
        string[][] Rows(string id) => [.. Table("schedule.csv").Where(row => row[0] == "0" && row[4] == id)];

        Assert.Equal(["0 0", "0 1", "1 2", "1 3"], Table("hourly.csv").Where(row => row[0] == "0").Select(row => $"{row[2]} {row[3]}"));
        Assert.Equal(["10", "20", "10", "0"], Rows("battery").Select(row => row[^1]));
        Assert.Equal(["0", "0", "1", "1"], Rows("gas").Select(row => row[^2]));

        // The base unit gains 40 on 100 MWh, and gas pays for its start.
        Assert.Equal(3900, double.Parse(Table("firms.csv").Single(row => row is ["0", _, "acme", "profit", ..])[4], System.Globalization.CultureInfo.InvariantCulture), 1e-6);
    }

    [Theory]
    [InlineData("sources.csv")]
    [InlineData("members.csv")]
    [InlineData("periods.csv")]
    [InlineData("member_periods.csv")]
    public void The_parts_of_a_gain_add_up_to_it(string name)
    {
        List<string[]> table = Parse(File.ReadAllBytes(Path.Combine(results.Of("incentives", "pocket").Folder, name)));
        Assert.Equal(8300, table.Skip(1).Sum(row => double.Parse(row[^1], System.Globalization.CultureInfo.InvariantCulture)), 2.0);
    }

    [Theory]
    [InlineData("run", 4)]
    [InlineData("incentives", 8)]
    [InlineData("equilibrium", 7)]
    public void Hostile_names_leave_every_table_rectangular_and_inert(string command, int tables)
    {
        string[] files = Directory.GetFiles(results.Of(command, "hostile").Folder, "*.csv");
        Assert.Equal(tables, files.Length);
        Assert.All(files.Select(file => Parse(File.ReadAllBytes(file))), table =>
        {
            Assert.All(table, row => Assert.Equal(table[0].Length, row.Length));
            Assert.All(table.SelectMany(row => row), cell => Assert.DoesNotMatch(@"^[=+@]|^-(?![\d.E+-]+$)", cell));
        });
    }

    private static byte[] Write(object cell)
    {
        using MemoryStream stream = new();
        new CsvTable("", ["a", "b"], [[cell, "end"]]).WriteTo(stream);
        return stream.ToArray();
    }

    /// <summary>With another reader than the library that wrote it.</summary>
    private static List<string[]> Parse(byte[] csv)
    {
        using TextFieldParser parser = new(new MemoryStream(csv)) { Delimiters = [","], TrimWhiteSpace = false };
        List<string[]> rows = [];
        while (parser.ReadFields() is { } row)
        {
            rows.Add(row);
        }

        return rows;
    }
}
