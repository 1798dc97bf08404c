using System.Globalization;
using Windfall.Markets.Studies;

namespace Windfall.Inputs.Tests;

/// <summary>Files are written on one line here, with a bar for each line break.</summary>
public sealed class SeriesTests : Scratch
{
    private const string Berlin = ", timezone: Europe/Berlin";

    [Theory]
    [InlineData("time,load|2025-03-13 23:00,5|2025-03-14 00:00,7", "")]
    [InlineData("time,load|2025-03-14T00:00:00.000Z,7|2025-03-13T23:00:00.000Z,5", "")]
    [InlineData("time,load|2025-03-14T00:00+01:00,5|2025-03-13 20:00:00-0400,7", "")]
    [InlineData("load|Zeit;Load [MW]||14.03.2025 00:00;5,0|14.03.2025 01:00;7,0|Quelle: erfunden", Berlin)]
    [InlineData("MTU,load|14.03.2025 00:00 - 14.03.2025 01:00 (CET/CEST),5|14.03.2025 01:00 - 14.03.2025 02:00 (CET/CEST),7", ", timezone: CET")]
    [InlineData("MTU,load|14/03/2025 00:00:00 (CET) - 14/03/2025 01:00:00 (CET),5|14/03/2025 01:00:00 (CET) - 14/03/2025 02:00:00 (CET),7", "")]
    [InlineData("time,load|2025-03-13 23:00-00:00,5|2025-03-14 00:00-01:00,7", "")]
    [InlineData("time,load|2025-03-13T23:00Z/2025-03-14T00:00Z,5|2025-03-14T00:00Z/2025-03-14T01:00Z,7", "")]
    [InlineData("time,load|3/13/25 11:00 PM,5|3/14/25 12:00 AM,7", "")]
    [InlineData("time;load|Mar 13, 2025 11:00 PM;5|14-Mar-2025 00:00;7", "")]
    [InlineData("time,load|2025-03-13 23:00,5|2025-03-13 24:00,7", ", stamps: start")]
    [InlineData("Date,Time,load|13/03/2025,23:00 - 00:00,5|14/03/2025,00:00 - 01:00,7", "")]
    [InlineData("Year,Month,Day,Period,load|2025,3,13,24,5|2025,3,14,1,7", "")]
    [InlineData("date,hour,load|2025-03-13,23,5|2025-03-14,0,7", "")]
    [InlineData("timestamp,load|1741906800,5|1741910400,7", "")]
    [InlineData("time,load|202503132300,5|202503140000,7", "")]
    [InlineData("time,load|45729.958333333,5|45730,7", "")]
    [InlineData("issued,valid,load|2025-01-01 00:00,2025-03-13 23:00,5|2025-01-01 00:00,2025-03-14 00:00,7", ", time: valid")]
    [InlineData("time,area,load|2025-03-13 23:00,a,1|2025-03-13 23:00,B,50|2025-03-14 00:00,B,70", ", where: {Area: b}, scale: 0.1")]
    [InlineData("time,load|2025-03-13 23:00,5|2025-03-13 23:15,5|2025-03-13 23:30,5|2025-03-13 23:45,5|time,load|2025-03-14 00:00,4|2025-03-14 00:15,6|2025-03-14 00:30,8|2025-03-14 00:45,10|2025-03-14 01:00,99", "")]
    public void Each_way_of_writing_times_gives_the_same_two_hours(string text, string keys)
    {
        var market = Read(text, keys);
        Assert.Equal([5, 7], market.Demand[0].Quantity.Values.ToArray());
        Assert.Equal(new DateTimeOffset(2025, 3, 13, 23, 0, 0, TimeSpan.Zero), market.Simulation.SeriesStart);
    }

    [Fact]
    public void A_workbooks_dates_are_times()
    {
        Write("load.xlsx", Workbook(("Sheet1", "when|load\n<c s=\"1\"><v>45729.95833333</v></c>|5\n<c s=\"1\"><v>45730</v></c>|7")));
        var market = Case("demand.load.quantity={file: load.xlsx, column: load}");
        Assert.Equal((23, 7), (market.Simulation.SeriesStart.Value.Hour, market.Demand[0].Quantity[1]));
    }

    [Theory]
    [InlineData("time,load|26.10.2025 01:00,1|26.10.2025 02:00,2|26.10.2025 02:00,3|26.10.2025 03:00,4", Berlin)]
    [InlineData("time,load|26.10.2025 03:00,4|26.10.2025 02:00,3|26.10.2025 02:00,2|26.10.2025 01:00,1", Berlin)]
    [InlineData("time,load|30.03.2025 00:00,1|30.03.2025 01:00,2|30.03.2025 02:00,-|30.03.2025 03:00,3|30.03.2025 04:00,4", Berlin)]
    [InlineData("date,period,load|2025-10-26,1,1|2025-10-26,2,2|2025-10-26,3,3|2025-10-26,4,4", Berlin + ", minutes: 60")]
    [InlineData("time,load|01/02/2025 22:00,1|01/02/2025 23:00,2|02/02/2025 00:00,3|02/02/2025 01:00,4", "")]
    [InlineData("time,load|2025-03-01 00:00,1|2025-03-01 01:00,n/e|2025-03-01 03:00,4", ", fill: interpolate")]
    [InlineData("time,load|2025-03-01 00:00,1|2025-03-01 01:00,2|2025-03-01 02:00,2|2025-03-01 02:30,4|2025-03-01 03:00,4|2025-03-01 03:30,4", "")]
    [InlineData("load|1|2|3|4", "")]
    [InlineData("Load|load|1,0|2,0|3,0|4,0", "")]
    [InlineData("load|1|2||4", ", fill: interpolate")]
    [InlineData("hour,load|1,1|2,2||3,3|4,4", "")]
    [InlineData("time,load|a,1|b,2|c,3|d,4", ", time: none")]
    public void Clock_changes_gaps_and_plain_rows_give_one_value_an_hour(string text, string keys) =>
        Assert.Equal([1, 2, 3, 4], Read(text, keys).Demand[0].Quantity.Values.ToArray());

    [Theory]
    [InlineData("time,load|26.10.2025 02:00,2|26.10.2025 02:00,3", "", ":3:", "timezone")]
    [InlineData("time,load|30.03.2025 01:00,2|30.03.2025 02:00,3", Berlin, ":3:", "does not exist")]
    [InlineData("time,load|01/02/2025 00:00,1|01/02/2025 01:00,1", "", ":2:", "date_order")]
    [InlineData("time,load|2025-02-28 23:00,1|2025-02-29 00:00,1", "", ":3:", "not a date")]
    [InlineData("time,load|2025-03-01 00:00,1|soon,1|2025-03-01 01:00,1", "", ":3:", "not a time")]
    [InlineData("time,load|2025-03-01 00:00,1|2025-03-01 01:00,N/A|2025-03-01 02:00,1", "", ":3:", "fill: interpolate")]
    [InlineData("time,load|2025-03-01 00:00,1|2025-03-01 02:00,1", "", ":3:", "2025-03-01 01:00 UTC")]
    [InlineData("time,load|2025-03-01 00:00,1|2025-03-01 00:15,1|2025-03-01 00:45,1", "", ":2:", "missing")]
    [InlineData("time,load|2025-03-01 00:00,1|2025-03-01 01:00,-", ", fill: interpolate", ":3:", "both sides")]
    [InlineData("time,load|2025-03-01 00:00,1|2025-03-01 01:00,-4", "", ":3:", "negative")]
    [InlineData("time,load|2025-03-01 00:00,1|2125-03-01 01:00,1", "", ":3:", "limit")]
    [InlineData("Year,Month,Day,Period,load|x,3,29,2,-", "", ":2:", "not a time")]
    [InlineData("time,lode|2025-03-01 00:00,1", "", ":1:", "'lode'")]
    [InlineData("time,area,load|2025-03-01 00:00,north,1", ", where: {area: nord}", ":1:", "'north'")]
    [InlineData("time,load|00:00,1|00:15,1", "", ":3:", "has no date")]
    [InlineData("hour,load|2,1|1,1", "", ":3:", "time: none")]
    [InlineData("load|1|2||4", "", ":4:", "missing")]
    public void What_cannot_be_read_for_certain_is_refused_at_its_line(string text, string keys, string line, string cause) =>
        AssertMentions(Assert.Single(Problems(() => Read(text, keys))), $"load.csv{line}", cause);

    [Theory]
    [InlineData("day-first", 2)]
    [InlineData("month-first", 1)]
    public void A_key_settles_the_order_of_day_and_month(string order, int month) =>
        Assert.Equal(month, Read("time,load|01/02/2025 00:00,1", $", date_order: {order}").Simulation.SeriesStart.Value.Month);

    [Fact]
    public void A_missing_quarter_is_interpolated_at_its_own_time() =>
        Assert.Equal(25, Read("time,load|2025-03-01 00:00,10|2025-03-01 00:15,20|2025-03-01 00:30,-|2025-03-01 00:45,40", ", fill: interpolate").Demand[0].Quantity[0]);

    [Fact]
    public void Periods_are_as_long_as_a_day_has_room_for()
    {
        string rows = string.Concat(Enumerable.Range(1, 288).Select(period => $"|2020,1,1,{period},{period}"));
        Assert.Equal(Enumerable.Range(0, 24).Select(hour => 12 * hour + 6.5), Read("Year,Month,Day,Period,load" + rows, "").Demand[0].Quantity.Values.ToArray());
    }

    [Fact]
    public void Files_are_joined_on_the_instant_and_start_is_on_the_local_clock()
    {
        Write("wind.csv", "time,mw\n2025-07-01 09:00,1\n2025-07-01 10:00,-\n2025-07-01 11:00,3\n2025-07-01 12:00,4");
        const string Text = "time,load|2025-07-01 12:00,10|2025-07-01 13:00,11|2025-07-01 14:00,12|2025-07-01 15:00,13";
        var market = Read(Text, Berlin, "wind.w.forecast={file: wind.csv}", "simulation={start: 2025-07-01 13:00, hours: 2}", "conventional.g.price=[8, 9]");

        Assert.Equal([double.NaN, 3, 4], market.Wind[0].Forecast.Values.ToArray());
        Assert.Equal([10, 11, 12], market.Demand[0].Quantity.Values.ToArray());
        Assert.Equal([double.NaN, 8, 9], market.Conventional[0].Price.Values.ToArray());
        Assert.Equal((1, "2025-07-01T12:00+02:00"), (market.Simulation.FirstHour, market.Simulation.SeriesStart?.ToString("yyyy-MM-ddTHH:mmzzz", CultureInfo.InvariantCulture)));
        AssertMentions(Problems(() => Read(Text, Berlin, "simulation.start=2025-07-02"))[0], "no hour of the series begins");
        AssertMentions(Assert.Single(Problems(() => Read("time,load|2026-01-01 00:00,1", "", "wind.w.forecast={file: wind.csv}"))), "share no hour");
    }

    private MarketCase Read(string text, string keys, params string[] overrides)
    {
        Write("load.csv", text.Replace('|', '\n'));
        return Case([$"demand.load.quantity={{file: load.csv, column: load{keys}}}", .. overrides]);
    }
}
