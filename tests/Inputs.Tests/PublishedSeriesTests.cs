using System.Globalization;
using Windfall.Inputs.Series;
using Windfall.Markets;
using Windfall.Markets.Studies;

namespace Windfall.Inputs.Tests;

/// <summary>Made-up figures in the forms that system operators publish. A tilde stands for each line break.</summary>
public sealed class PublishedSeriesTests : Scratch
{
    private const string Chicago = ", timezone: America/Chicago", Madrid = ", timezone: Europe/Madrid";

    [Theory]
    [InlineData("Hour Ending,load~06/16/2025 01:00,5~06/16/2025 02:00,7", "")]
    [InlineData("Date,HourEnding,load,DSTFlag~06/16/2025,01:00,5,N~06/16/2025,02:00,7,N", "")]
    [InlineData("Date,Hour Ending,load~06/16/2025,0100,5~06/16/2025,0200,7", "")]
    [InlineData("Date,Hr_End,load~2025-06-16,1,5~2025-06-16,2,7", "")]
    [InlineData("Date,x,load~2025-06-16,HE01,5~2025-06-16,HE02,7", "")]
    [InlineData("Date,x,load~2025-06-16,1,5~2025-06-16,2,7", ", time: [Date, x], minutes: 60")]
    [InlineData("Date,Hour Beginning,load~2025-06-16,0,5~2025-06-16,1,7", "")]
    [InlineData("Fecha;Hora;load~16/06/2025;1;5~16/06/2025;2;7", ", stamps: end")]
    [InlineData("Date;Hours;load~16-06-2025;00 - 01;5~16-06-2025;01 - 02;7", "")]
    [InlineData("time,load~2025-06-16 00-01,5~2025-06-16 01-02,7", "")]
    [InlineData("Data;Ora;load~20250616;1;5~20250616;2;7", ", stamps: end")]
    [InlineData("time,load [K W]~2025-06-16 00:00,5000~2025-06-16 01:00,7000", "")]
    [InlineData("Date;Heure;load~16/06/2025;00h00;5~16/06/2025;01h00;7", "")]
    [InlineData("Datum;Ende;Anfang;load~16.06.2025;01:00;00:00;5~16.06.2025;02:00;01:00;7", "")]
    [InlineData("SETTLEMENTDATE,load~2025/06/16 00:30:00,4~2025/06/16 01:00:00,6~2025/06/16 01:30:00,7~2025/06/16 02:00:00,7", "")]
    [InlineData("time,load~2025-06-16 00:00,99~2025-06-16 00:30,4~2025-06-16 01:00,6~2025-06-16 01:30,7~2025-06-16 02:00,7", ", stamps: end")]
    [InlineData("Interval End,load~2025-06-16 00:00,5~2025-06-16 01:00,7", ", stamps: start")]
    [InlineData("Date,Settlement Period,load~2025-06-16,1,4~2025-06-16,2,6~2025-06-16,3,7~2025-06-16,4,7", ", minutes: 30, timezone: UTC")]
    [InlineData("DeliveryDate,DeliveryHour,DeliveryInterval,load~06/16/2025,1,1,2~06/16/2025,1,2,4~06/16/2025,1,3,6~06/16/2025,1,4,8~06/16/2025,2,1,7~06/16/2025,2,2,7~06/16/2025,2,3,7~06/16/2025,2,4,7", "")]
    [InlineData("Fecha;Periodo;load~16/06/2025;H1Q1;2~16/06/2025;H1Q2;4~16/06/2025;H1Q3;6~16/06/2025;H1Q4;8~16/06/2025;H2Q1;7~16/06/2025;H2Q2;7~16/06/2025;H2Q3;7~16/06/2025;H2Q4;7", "")]
    [InlineData("MTU (CET/CEST),load~16.06.2025 02:00 - 16.06.2025 03:00,5~16.06.2025 03:00 - 16.06.2025 04:00,7", "")]
    [InlineData("MTU,load~16.06.2025 02:00 - 16.06.2025 03:00 (CET/CEST),5~16.06.2025 03:00 - 16.06.2025 04:00 (CET/CEST),7", "")]
    [InlineData("MTU,load~16.06.2025 00:00 - 16.06.2025 01:00 (UTC),5~16.06.2025 01:00 - 16.06.2025 02:00 (UTC),7", Madrid)]
    [InlineData("Delivery End (CET);Delivery Start (CET);load~16.06.2025 03:00;16.06.2025 02:00;5~16.06.2025 04:00;16.06.2025 03:00;7", "")]
    [InlineData("Time (CET),load~2025-06-16 01:00,5~2025-06-16 02:00,7", ", timezone: '+01:00'")]
    [InlineData("HourDK,HourUTC,load~2025-06-16 02:00,2025-06-16 00:00,5~2025-06-16 03:00,2025-06-16 01:00,7", Madrid)]
    [InlineData("datetime_beginning_ept,load~6/15/2025 8:00:00 PM,5~6/15/2025 9:00:00 PM,7", "")]
    [InlineData("Time Stamp,Time Zone,load~06/15/2025 20:00:00,EDT,5~06/15/2025 21:00:00,EDT,7", "")]
    [InlineData("time,load~2025-06-16 10:00 AEST,5~2025-06-16 11:00 AEST,7", "")]
    [InlineData("time,load~2025-06-16 02:00 Europe/Oslo,5~2025-06-16 03:00 Europe/Oslo,7", "")]
    [InlineData("Date,Time,load~2025-06-16,02:00 CEST,5~2025-06-16,03:00 CEST,7", "")]
    [InlineData("All times are in CET~time,load~2025-06-16 02:00,5~2025-06-16 03:00,7", "")]
    [InlineData("PublishTime,time,load~2025-06-16T01:00Z,2025-06-16T00:00Z,5~2025-06-16T02:00Z,2025-06-16T01:00Z,7", "")]
    [InlineData("INTERVALENDTIME_GMT,INTERVALSTARTTIME_GMT,load~2025-06-16T01:00Z,2025-06-16T00:00Z,5~2025-06-16T02:00Z,2025-06-16T01:00Z,7", "")]
    [InlineData("time,load [kW]~2025-06-16 00:00,5000~2025-06-16 01:00,7000", "")]
    [InlineData("time,load~,GW~2025-06-16 00:00,0.005~2025-06-16 01:00,0.007", "")]
    [InlineData("time,load,Unit~2025-06-16 00:00,5000,kW~2025-06-16 01:00,7000,kW", "")]
    [InlineData("time,load [kW]~2025-06-16 00:00,5~2025-06-16 01:00,7", ", scale: 1")]
    [InlineData("time,load (MWh)~2025-06-16 00:00,2~2025-06-16 00:30,3~2025-06-16 01:00,3~2025-06-16 01:30,4", "")]
    [InlineData("time,load (MWh)~2025-06-16 00:00,2~2025-06-16 00:30,3~2025-06-16 01:00,3~2025-06-16 01:30,4", ", scale: 2")]
    [InlineData("time,load (MWh/h)~2025-06-16 00:00,5~2025-06-16 00:30,5~2025-06-16 01:00,7~2025-06-16 01:30,7", "")]
    [InlineData("time,load~2025-06-16 00:00,4~2025-06-16 00:15,4~2025-06-16 00:20,10~2025-06-16 00:30,4~2025-06-16 00:45,4~2025-06-16 01:00,7~2025-06-16 01:15,7~2025-06-16 01:30,7~2025-06-16 01:45,7", "")]
    [InlineData("End,load~2025-06-16 00:15,4~2025-06-16 00:20,16~2025-06-16 00:30,4~2025-06-16 00:45,4~2025-06-16 01:00,4~2025-06-16 01:15,7~2025-06-16 01:30,7~2025-06-16 01:45,7~2025-06-16 02:00,7", "")]
    [InlineData("Area,time,load~BZN|XX,2025-06-16 00:00,5~BZN|XX,2025-06-16 01:00,7", "")]
    [InlineData("time|load|a, b~2025-06-16 00:00|5|1,5~2025-06-16 01:00|7|1,5", "")]
    public void Each_form_gives_the_same_two_hours(string text, string keys) => AssertSeries(Read(text, ", column: load" + keys), "2025-06-16T00:00Z", [5, 7]);

    [Theory]
    [InlineData("2025-06-16_00:00:00;5~2025-06-16_01:00:00;7", "")]
    [InlineData("2025-06-16 00:00,1,5~2025-06-16 01:00,1,7", ", column: 3")]
    [InlineData("1750032000,5~1750035600,7", ", header: false")]
    [InlineData("PRICES;~2025;06;16;1;5;9;~2025;06;16;2;7;9;~*", ", column: 5, minutes: 60")]
    [InlineData("time,Load BZN|XX~2025-06-16 00:00,5~2025-06-16 01:00,7", "")]
    [InlineData("time,load_kw~2025-06-16 00:00,5000~2025-06-16 01:00,7000", "")]
    [InlineData("time,Turbine 500 kW~2025-06-16 00:00,5~2025-06-16 01:00,7", "")]
    [InlineData("Date,00:00,00:30,01:00,01:30~2025-06-16,4,6,7,7", "")]
    public void The_values_are_found_without_a_name(string text, string keys) => AssertSeries(Read(text, keys), "2025-06-16T00:00Z", [5, 7]);

    [Theory]
    [InlineData("Date,Hour Ending", "2025-03-09,#", "1 2 4 5", "2025-03-09T06:00Z")]
    [InlineData("Date,Hour Ending", "2025-03-09,#", "1 3 4 5", "2025-03-09T06:00Z")]
    [InlineData("Date,Hour Ending", "2025-03-09,#", "1 2 3 4", "2025-03-09T06:00Z")]
    [InlineData("Date,Hour", "2025-03-09,#", "0 1 3 4", "2025-03-09T06:00Z")]
    [InlineData("Hour Ending", "2025-03-09 0#:00", "1 2 4 5", "2025-03-09T06:00Z")]
    [InlineData("Hour Ending", "2025-03-09 0#:00", "1 3 4 5", "2025-03-09T06:00Z")]
    [InlineData("Date,Hour Ending", "2025-11-02,#", "1 2 2 3", "2025-11-02T05:00Z")]
    [InlineData("Date,Hour Ending", "2025-11-02,#", "1 1 2 3", "2025-11-02T05:00Z")]
    [InlineData("Date,Hour Ending", "2025-11-02,#", "01 02 02X 03", "2025-11-02T05:00Z")]
    [InlineData("Date,Hour Ending", "2025-11-02,#", "1 2 2* 3", "2025-11-02T05:00Z")]
    [InlineData("Date,Hour Ending", "2025-11-02,#", "1 2 25 3", "2025-11-02T05:00Z")]
    [InlineData("Hour Ending", "2025-11-02 #", "01:00 02:00 02:00_DST 03:00", "2025-11-02T05:00Z")]
    [InlineData("Date,HourEnding,DSTFlag", "2025-11-02,#", "01:00,N 02:00,N 02:00,Y 03:00,N", "2025-11-02T05:00Z")]
    [InlineData("Time Stamp,Time Zone", "2025-11-02 #", "00:00,CDT 01:00,CDT 01:00,CST 02:00,CST", "2025-11-02T05:00Z")]
    public void An_american_clock_change_leaves_no_gap(string header, string row, string hours, string start) =>
        AssertSeries(Read($"{header},load" + Rows(hours.Split(' ').Select(hour => row.Replace("#", hour.Replace('_', ' ')))), Chicago), start, [1, 2, 3, 4]);

    [Fact]
    public void A_flag_tells_the_repeated_hour_in_any_order() => AssertSeries(
        Read("Date,HourEnding,load,DSTFlag~2025-11-02,01:00,1,N~2025-11-02,02:00,3,Y~2025-11-02,02:00,2,N~2025-11-02,03:00,4,N", Chicago), "2025-11-02T05:00Z", [1, 2, 3, 4]);

    [Theory]
    [InlineData("Fecha,Hora", "30/03/2025,{0}", 23, "2025-03-29T23:00Z")]
    [InlineData("Datum,Stunde", "26.10.2025,{0}", 25, "2025-10-25T22:00Z")]
    [InlineData("Data,Godzina", "2025-06-16,{0}", 24, "2025-06-15T22:00Z")]
    [InlineData("time", "2025-06-16 {0:00}:00", 24, "2025-06-15T22:00Z")]
    public void A_whole_day_shows_that_it_counts_from_one(string header, string row, int hours, string start) =>
        AssertSeries(Read($"{header},load" + Rows(Numbered(row, hours)), Madrid), start, Rising(hours));

    [Fact]
    public void A_days_last_hour_may_end_at_its_own_midnight() =>
        AssertSeries(Read("Date,Time,load" + Rows(Numbered("2025-06-16,{0:00}:00", 23).Append("2025-06-16,00:00")), ""), "2025-06-16T00:00Z", Rising(24));

    [Fact]
    public void Each_day_has_its_own_length_of_periods()
    {
        string text = "Date,Period,load [MWh]" + Rows([.. Numbered("2025-09-30,{0}", 24), .. Numbered("2025-10-01,{0}", 96), .. Numbered("2025-10-02,{0}", 4)]);
        AssertSeries(Read(text, Madrid), "2025-09-29T22:00Z", [.. Rising(24), .. Enumerable.Range(0, 25).Select(hour => 106.0 + 16 * hour)]);

        var loader = new StudyLoader(Path.Combine(Folder, "study.yaml"), Extensions.None);
        loader.Load([$"demand.load.quantity={{file: load.csv{Madrid}}}"]);
        var reading = loader.Readings.Single().Single();
        Assert.Equal(("demand.load.quantity", "Europe/Madrid", "MWh", Stamps.Start), (reading.Key, reading.Zone, reading.Unit, reading.Stamps));
        Assert.Equal(["Date", "Period"], reading.Time);
        Assert.Equal([60, 15], reading.Minutes);
    }

    [Theory]
    [InlineData("{0}", "")]
    [InlineData("HE {0}", ", column: north")]
    [InlineData("{0:00}:00", "")]
    public void Hours_may_lie_across_the_columns(string label, string keys)
    {
        string text = $"Date,Area,{string.Join(',', Numbered(label, 24))}~2025-06-16,north,{string.Join(',', Rising(24))}~2025-06-17,north,{string.Join(',', Rising(48)[24..])}";
        AssertSeries(Read(text, keys), "2025-06-16T00:00Z", Rising(48));
    }

    [Theory]
    [InlineData("EUR/MWh", 40)]
    [InlineData("EUR/kWh", 40_000)]
    [InlineData("ct/kWh", 400)]
    [InlineData("MWh", 40)]
    public void A_price_is_per_megawatt_hour_and_never_summed(string unit, double price)
    {
        Write("price.csv", $"time,DE [{unit}]\n2025-06-16 00:00,30\n2025-06-16 00:30,50");
        Assert.Equal(price, Case("conventional.g.price={file: price.csv}", "market.value_of_lost_load=50000").Conventional[0].Price[0], 6);
    }

    [Fact]
    public void Rows_without_times_may_be_shorter_than_an_hour() =>
        Assert.Equal([5, 7], Read("4~6~7~7", ", header: false, minutes: 30").Demand[0].Quantity.Values.ToArray());

    [Theory]
    [InlineData("time,load~2025-06-16 00:30,1~2025-06-16 01:00,1", ":2:", "stamps: end")]
    [InlineData("Date,Hour,load~2025-06-16,1,1~2025-06-16,2,1", ":2:", "stamps: end")]
    [InlineData("Date,Period,load~2025-06-16,1,1~2025-06-16,2,1", ":3:", "minutes")]
    [InlineData("Date,x,load~2025-06-16,1,1~2025-06-16,2,1", ":1:", "needs a column")]
    [InlineData("Date,load~2025-06-16,1~2025-06-16,1", ":3:", "time: [date column, hour column]")]
    [InlineData("a,b,load~2025-06-16 03:00,2025-06-16 04:00,1~2025-06-16 04:00,2025-06-16 05:00,1", ":1:", "time: COLUMN")]
    [InlineData("Date,HE,load~2025-03-09,2,1~2025-03-09,4,1", ":3:", "timezone")]
    [InlineData("Date,HE,load~2025-11-02,2,1~2025-11-02,2X,1", ":3:", "timezone")]
    [InlineData("time,Time Zone,load~2025-06-16 00:00,Mars,1", ":2:", "timezone")]
    [InlineData("time,load~soon,1~later,1", ":2:", "time: none")]
    [InlineData("2025-06-16 00:00,#DIV/0!~2025-06-16 01:00,1", ":1:", "not a finite number")]
    [InlineData("5~7", ":1:", "header: false")]
    public void What_the_file_leaves_open_is_refused_with_its_key(string text, string line, string key) =>
        AssertMentions(Assert.Single(Problems(() => Read(text, ""))), $"load.csv{line}", key);

    private static double[] Rising(int count) => [.. Enumerable.Range(1, count).Select(number => (double)number)];

    private static IEnumerable<string> Numbered(string format, int count) => Enumerable.Range(1, count).Select(number => string.Format(CultureInfo.InvariantCulture, format, number));

    private static string Rows(IEnumerable<string> times) => string.Concat(times.Select((time, index) => $"~{time},{index + 1}"));

    private static void AssertSeries(MarketCase market, string start, double[] values)
    {
        Assert.Equal(values, market.Demand[0].Quantity.Values.ToArray().Select(value => Math.Round(value, 9)));
        Assert.Equal(DateTimeOffset.Parse(start, CultureInfo.InvariantCulture), market.Simulation.SeriesStart);
    }

    private MarketCase Read(string text, string keys)
    {
        Write("load.csv", text.Replace('~', '\n'));
        return Case($"demand.load.quantity={{file: load.csv{keys}}}");
    }
}
