using System.Text;
using Windfall.Inputs.Importers;
using Windfall.Markets;
using Windfall.Markets.Studies;
using Windfall.Markets.Studies.Validation;

namespace Windfall.Inputs.Tests;

/// <summary>However a file is damaged, it is either read into a valid study or refused with a place.</summary>
public sealed class ManglingTests : Scratch
{
    private const int Trials = 600;

    private static readonly string[] Splinters =
    [
        "\"", "'", ",", ";", "\t", "\n", "\r", " ", ".", "-", ":", "/", "[", "]", "{", "}", "%", "...", "&a ", "*a", "<<: ", "? ", "!", "|", "#", "(", ")",
        "0", "9", "99999999999", "1e999", "1e-320", "NaN", "Inf", "null", "+14:00", "24:00", "Z", "\0", "é", "\uFEFF", "\uFFFE", "😀", "\u0301",
    ];

    [Theory]
    [InlineData("Fleet;;\nID;Capacity (MW);price;step1_quantity;step1_price\n\"a;b\";1.200,5;12,5\nc;;;5;6\nd;\"[1, 2]\";-")]
    [InlineData("id,bus,capacity,must_run\ng,1,100.5,5\nh,2,\"1,000.5\",N/A\n")]
    public void Tables(string text) => Mangle(Encoding.UTF8.GetBytes(text), "units.csv", _ => Load(Small, "conventional=units.csv"));

    [Fact]
    public void Workbooks() => Mangle(Workbook(("Units", "id|capacity\ng|5\nh|6")), "units.xlsx", _ => Load(Small, "conventional=units.xlsx"));

    [Theory]
    [InlineData("time;load\n26.10.2025 01:30 - 26.10.2025 02:00;1,5\n26.10.2025 02:00;2\n26.10.2025 02:30;-\n26.10.2025 02:00;3\n26.10.2025 02:30;4")]
    [InlineData("time,load\n2025-03-30T00:00:00+01:00,1\n2025-03-30T01:00:00+01:00,2\n2025-03-30T03:00:00+02:00,3")]
    [InlineData("Year,Month,Day,Period,load\n2025,3,29,24,1\n2025,3,30,1,2\n2025,3,30,2,3")]
    [InlineData("Date,Time,load\n3/13/25,11:00 PM,5\n3/14/25,12:00 AM,7")]
    [InlineData("load\n1\n2\n\n4")]
    public void Series(string text) => Mangle(
        Encoding.UTF8.GetBytes(text), "load.csv", _ => Load(Small, "demand.load.quantity={file: load.csv, column: load, timezone: Europe/Berlin, fill: interpolate}"));

    [Fact]
    public void Matpower_cases() => Mangle(Encoding.UTF8.GetBytes(MatpowerTests.TwoBuses), "two.m", path => Load(MatpowerImporter.Import(path)));

    [Fact]
    public void Studies()
    {
        string samples = Path.Combine(AppContext.BaseDirectory, "Samples", "format-1");
        Array.ForEach(Directory.GetFiles(samples), file => Write(Path.GetFileName(file), File.ReadAllBytes(file)));
        Mangle(File.ReadAllBytes(Path.Combine(samples, "study.yaml")), "mangled.yaml", path => StudyFile.Load(path));
    }

    private static byte[] Damage(byte[] bytes, Random random)
    {
        int at = random.Next(bytes.Length + 1), end = Math.Min(bytes.Length, at + random.Next(12));
        byte[] splinter = Encoding.UTF8.GetBytes(Splinters[random.Next(Splinters.Length)]);
        return random.Next(12) switch
        {
            0 => bytes[..at],
            1 or 2 => [.. bytes[..at], .. bytes[end..]],
            3 or 4 => [.. bytes[..end], .. bytes[at..]],
            5 => [.. bytes[..at], (byte)random.Next(256), .. bytes.Skip(at + 1)],
            6 or 7 or 8 => [.. bytes[..at], .. splinter, .. bytes.Skip(at + 1)],
            _ => [.. bytes[..at], .. splinter, .. bytes[at..]],
        };
    }

    private void Mangle(byte[] original, string name, Func<string, Study> read)
    {
        int refused = 0;
        for (int seed = 0; seed < Trials; seed++)
        {
            var random = new Random(seed);
            byte[] bytes = Enumerable.Range(0, 1 + seed % 3).Aggregate(original, (damaged, _) => Damage(damaged, random));
            switch (Record.Exception(() => Assert.Empty(StudyValidator.Check(read(Write(name, bytes)), Extensions.None))))
            {
                case StudyException refusal:
                    Assert.All(refusal.Problems, problem => Assert.Matches(@"\.(csv|yaml|m):\d+$|\.xlsx|^--set ", problem.Place));
                    refused++;
                    break;
                case { } crash:
                    Assert.Fail($"Seed {seed}: {crash}\n{Encoding.UTF8.GetString(bytes)}");
                    break;
            }
        }

        Assert.InRange(refused, 1, Trials - 1);
    }
}
