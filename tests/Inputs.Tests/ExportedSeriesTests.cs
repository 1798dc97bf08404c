using System.Globalization;
using Windfall.Markets;
using Windfall.Markets.Experiments;
using Windfall.Markets.Studies;

namespace Windfall.Inputs.Tests;

/// <summary>Made-up figures with the notes, twin columns and padding of operators' exports. A tilde stands for each line break.</summary>
public sealed class ExportedSeriesTests : Scratch
{
    private const string Chicago = ", timezone: America/Chicago", Paris = ", timezone: Europe/Paris";

    [Theory]
    [InlineData("# Units: time in UTC, load in kW, speed in m/s~time,load~2025-06-16 00:00,5000~2025-06-16 01:00,7000", Chicago)]
    [InlineData("\"# Units: time in UTC; load in GW\"~time,load~2025-06-16 00:00,0.005~2025-06-16 01:00,0.007", "")]
    [InlineData("# {\"units\": {\"time\": \"UTC\", \"load\": \"kW\"}}~time,load~2025-06-16 00:00,5000~2025-06-16 01:00,7000", Chicago)]
    [InlineData("All values in kW~time;other;load~2025-06-16 00:00;1;5000~2025-06-16 01:00;1;7000", "")]
    [InlineData("Unit:;kW~Time zone:;CEST~time;a;b;c;load~2025-06-16 02:00;1;1;1;5000~2025-06-16 03:00;1;1;1;7000", "")]
    [InlineData("# Made on 2025-07-01. Times are in Europe/Oslo.~time,load~2025-06-16 02:00,5~2025-06-16 03:00,7", "")]
    [InlineData("# other in kW, prices in EUR/kWh~time,other,load~2025-06-16 00:00,1,5~2025-06-16 01:00,1,7", "")]
    [InlineData("# Turbine (500 kW), capacity in kW: 500~time,load~2025-06-16 00:00,5~2025-06-16 01:00,7", "")]
    [InlineData("# All values in kW~time,load [MW]~2025-06-16 00:00,5~2025-06-16 01:00,7", "")]
    [InlineData("GMTIntervalEnd,load~06/16/2025 01:00,5~06/16/2025 02:00,7", Chicago)]
    [InlineData("UTCTIMESTAMP,load~2025-06-16 00:00,5~2025-06-16 01:00,7", Chicago)]
    [InlineData("datetimeutc,load~2025-06-16 00:00,5~2025-06-16 01:00,7", Chicago)]
    [InlineData("Dutch time,load~2025-06-16 02:00,5~2025-06-16 03:00,7", Paris)]
    [InlineData("Interval,GMTIntervalEnd,load~06/15/2025 20:00,06/16/2025 01:00,5~06/15/2025 21:00,06/16/2025 02:00,7", "")]
    [InlineData("Interval,GMTIntervalEnd,load~06/15/2025 20:00,06/16/2025 01:00,5~06/15/2025 21:00,06/16/2025 02:00,7", ", time: Interval")]
    [InlineData("Interval,GMTEnd,load~06/15/2025 19:00,06/16/2025 01:00,5~06/15/2025 20:00,06/16/2025 02:00,7", ", time: Interval" + Chicago)]
    [InlineData("Start,End UTC,load~2025-06-15 19:00,2025-06-16 01:00,5~2025-06-15 20:00,2025-06-16 02:00,7", "")]
    [InlineData("Hour Ending,UTC,load~2025-06-15 20:00,2025-06-16 01:00,5~2025-06-15 21:00,2025-06-16 02:00,7", "")]
    [InlineData("local_time,time,load~2025-06-16 02:00,2025-06-16 00:00,5~2025-06-16 03:00,2025-06-16 01:00,7", "")]
    [InlineData("date,timestamp,load~2025-06-16,2025-06-16 00:00:00,5~2025-06-16,2025-06-16 01:00:00,7", "")]
    [InlineData("Date,SP,load~2025-06-16,3,5~2025-06-16,4,5~2025-06-16,5,7~2025-06-16,6,7", ", minutes: 30")]
    [InlineData("DATETIME,REGIONID,load~2025/06/16 11:00:00,VIC1,5~2025/06/16 12:00:00,VIC1,7", ", timezone: \"+10:00\"")]
    [InlineData("DATETIME,load~2025/06/16 10:00:00,5~2025/06/16 11:00:00,7", ", timezone: \"+10:00\"")]
    [InlineData("time,load~6/15/2025 5 p.m. PDT,5~6/15/2025 6 p.m. PDT,7", "")]
    [InlineData("Date,Time,load~6/16/2025,12 a.m.,5~6/16/2025,1 a.m.,7", "")]
    [InlineData("time\t\tother\tload~2025-06-16 00:00\t1\t\t5~2025-06-16 01:00\t1\t\t7~Another table~a\tb", "")]
    [InlineData("time\tother\tload~2025-06-16 00:00\t\t5~2025-06-16 01:00\t1\t7", "")]
    [InlineData("\ttime\ta\tload~0\t2025-06-16 00:00\t\t5~1\t2025-06-16 01:00\t\t7", "")]
    [InlineData("time,load~2025-06-16 00:00,5~2025-06-16 01:00,7~2025-06-16 00:00,5.0", "")]
    [InlineData(
        "time,load~2025-06-16 00:00,4~2025-06-16 00:15,.~2025-06-16 00:30,6~2025-06-16 00:45,ND"
        + "~2025-06-16 01:00,6~2025-06-16 01:15,~2025-06-16 01:30,8~2025-06-16 01:45,", ", fill: interpolate")]
    public void Each_form_gives_the_same_two_hours(string text, string keys)
    {
        var market = Read(text, keys);

        Assert.Equal([5, 7], market.Demand[0].Quantity.Values.ToArray().Select(value => Math.Round(value, 9)));
        Assert.Equal(DateTimeOffset.Parse("2025-06-16T00:00Z", CultureInfo.InvariantCulture), market.Simulation.SeriesStart);
    }

    [Theory]
    [InlineData("# in kW, or else in GW~time,load~2025-06-16 00:00,5", "", "scale")]
    [InlineData("time,load~2025-06-16 00:00,5~2025-06-16 00:00,6", "", "comes twice")]
    [InlineData("time,load~2025-10-26 01:00,0~2025-10-26 02:00,0~2025-10-26 02:00,0~2025-10-26 03:00,0", "", "timezone")]
    [InlineData("time,load~2025-03-30 01:00,5~2025-03-30 02:00,9~2025-03-30 03:00,6", Paris, "does not exist")]
    [InlineData("time\t\ta\tload~2025-06-16 00:00\t1\t\t5~2025-06-16 01:00\t\t\t7", "", "runs of tabs")]
    [InlineData("time,load~2025-06-16 00:00,4~2025-06-16 00:15,~2025-06-16 00:30,6~2025-06-16 00:45,6", "", "missing a value")]
    public void What_could_mean_two_things_is_refused(string text, string keys, string words) =>
        AssertMentions(Assert.Single(Problems(() => Read(text, keys))), "load.csv:", words);

    [Theory]
    [InlineData(5)]
    [InlineData(9)]
    [InlineData(7)]
    [InlineData(0)]
    public void A_filler_in_the_hour_that_the_clocks_skip_is_dropped(int filler)
    {
        var market = Read($"time,load~2025-03-30 00:00,1~2025-03-30 01:00,5~2025-03-30 02:00,{filler}~2025-03-30 03:00,9", Paris);

        Assert.Equal([1, 5, 9], market.Demand[0].Quantity.Values.ToArray());
        Assert.Equal([new ClockChange(2, 60)], market.Simulation.ClockChanges);
    }

    [Fact]
    public void Each_column_of_a_file_keeps_its_own_step()
    {
        Write("both.csv", "time,halves,quarters\n" + string.Concat(Enumerable.Range(0, 8).Select(row =>
            $"2025-06-16 0{row / 4}:{row % 4 * 15:00},{(row % 2 == 0 ? row : null)},{row}\n")));

        var market = Case("demand.load.quantity={file: both.csv, column: halves}", "wind.w.forecast={file: both.csv, column: quarters}");

        Assert.Equal([1, 5], market.Demand[0].Quantity.Values.ToArray());
        Assert.Equal([1.5, 5.5], market.Wind[0].Forecast.Values.ToArray());
    }

    [Theory]
    [InlineData("", true)]
    [InlineData(", timezone: UTC", false)]
    public void An_assumed_zone_beside_a_stated_one_is_warned_of(string keys, bool isWarned)
    {
        Write("bare.csv", "time,load\n2025-06-16 00:00,5");
        Write("zoned.csv", "time,wind\n2025-06-16T02:00+02:00,5");

        var study = Load(Small, $"demand.load.quantity={{file: bare.csv{keys}}}", "wind.w.forecast={file: zoned.csv}");

        var afterTravel = WindfallJson.ReadStudy(WindfallJson.WriteStudy(study));
        Assert.Equal(isWarned, new PreparedStudy(afterTravel, Extensions.None).Warnings.Any(warning => warning.Contains("bare.csv", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("owners", "conventional.g.owner=Acme Power", "wind.w.owner=ACME  power")]
    [InlineData("buses", "conventional.g.bus=North", "wind.w.bus=north", "demand.load.bus=b", "lines=[{from: North, to: b, reactance: 1}]")]
    [InlineData("zones", "buses=[{id: a, zone: DE LU}, {id: b, zone: DELU}]")]
    [InlineData("fuels", "fuels=[{id: Gas, price: 1}, {id: gas, price: 2}]")]
    [InlineData("groups", "blocks=[{id: a, price: 1, quantity: 1, group: x}, {id: b, price: 1, quantity: 1, group: X}]")]
    public void Names_that_differ_only_in_case_or_spacing_are_warned_of(string things, params string[] overrides) => Assert.Single(
        new PreparedStudy(Load(Small, overrides), Extensions.None).Warnings, warning => warning.Contains($"different {things}", StringComparison.Ordinal));

    [Fact]
    public void A_table_whose_note_says_kilowatts_is_refused()
    {
        Write("fleet.csv", "# All capacities in kW\nid,capacity,price\ng,100000,20");

        AssertMentions(Problem("conventional=fleet.csv"), "fleet.csv:2", "kW");
    }

    private MarketCase Read(string text, string keys)
    {
        Write("load.csv", text.Replace('~', '\n'));
        return Case($"demand.load.quantity={{file: load.csv, column: load{keys}}}");
    }
}
