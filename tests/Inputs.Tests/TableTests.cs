using System.Text;
using Windfall.Inputs.Documents;

namespace Windfall.Inputs.Tests;

public sealed class TableTests : Scratch
{
    private static readonly (string, double, double, double)[] Fleet = [("Saône", 1200.5, 12.25, 0), ("peak, old", 80, -3, 40)];

    [Theory]
    [InlineData("id,capacity,price,reserve_up\nSaône,1200.5,12.25,\n\"peak, old\",80,-3,40\n")]
    [InlineData("id;capacity;price;reserve_up\r\nSaône;1.200,5;12,25;-\r\npeak, old;80;-3;40")]
    [InlineData("id\tcapacity\tprice\treserve_up\rSaône\t1 200,5\t12,25\tn/e\rpeak, old\t80\t−3\t40\r")]
    [InlineData("sep=|\nid|capacity|price|reserve_up\nSaône|1'200.5|€12.25|N/A\npeak, old|8e1|(3)|40")]
    [InlineData("\"id\",\"capacity\",\"price\",\"reserve_up\"\n\"Saône\",\"1,200.50\",\"12.25\",\"\"\n\"peak, old\",\"80\",\"-3\",\"40\"")]
    [InlineData("Fleet, as of March, 2025\n\n;;;\n Reserve Up ; ID ;CAPACITY (MW);Price [€/MWh];;\n;;;\n;Saône;1200,5;12,25;;\n\n40;peak, old;80;-3;;\n;;;\n")]
    [InlineData("# a 5\" comment\n,id,capacity,price,reserve_up\n,,MW,€/MWh,MW\n0,Saône,1200.5,12.25\n1,\"peak, old\",80,-3,40")]
    public void Each_way_of_saving_a_table_gives_the_same_fleet(string text) => Assert.Equal(Fleet, Read(Encoding.UTF8.GetBytes(text)));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-32", true)]
    [InlineData("windows-1252", false)]
    public void Each_encoding_gives_the_same_fleet(string name, bool marked)
    {
        var encoding = InputFile.FindEncoding(name);
        Assert.Equal(Fleet, Read([.. marked ? encoding.Preamble : [], .. encoding.GetBytes("id;capacity;price;reserve_up\nSaône;1200,5;12,25;\npeak, old;80;-3;40")]));
    }

    [Fact]
    public void One_file_may_hold_bids_and_offers_without_ids()
    {
        Write("bids.csv", "Side;Energy;Price\nSell;50;10\nBuy;70;90\nSell;40;30");
        var market = Case("conventional={file: bids.csv, columns: {capacity: Energy}, where: {Side: Sell}}", "demand={file: bids.csv, columns: {quantity: Energy}, where: {Side: Buy}}");
        Assert.Equal([("conventional1", 50.0), ("conventional2", 40)], market.Conventional.Select(unit => (unit.Id, unit.Capacity[0])));
        Assert.Equal([("demand1", 70.0)], market.Demand.Select(demand => (demand.Id, demand.Quantity[0])));
    }

    [Fact]
    public void Ids_that_differ_only_in_letter_case_get_a_warning() =>
        Assert.Contains(Overview.CaseOverview.Of(new(Load(Small.Replace("id: w,", "id: G,")), Markets.Extensions.None)).Warnings, warning => warning.Contains("g and G", StringComparison.Ordinal));

    [Fact]
    public void Another_code_page_must_be_named_but_only_if_a_name_needs_it()
    {
        var cyrillic = InputFile.FindEncoding("1251");
        Write("named.csv", cyrillic.GetBytes("id,capacity\nБратск,5"));
        Write("titled.csv", cyrillic.GetBytes("Станции\nid,capacity\ng,5"));

        AssertMentions(Problem("conventional=named.csv"), "named.csv:2:", "encoding");
        Assert.Equal("Братск", Case("conventional={file: named.csv, encoding: windows-1251}").Conventional[0].Id);
        Assert.Equal("g", Case("conventional=titled.csv").Conventional[0].Id);
    }

    [Fact]
    public void A_workbook_may_hold_every_table_and_its_numbers_are_never_ambiguous()
    {
        Write("system.xlsx", Workbook(("Notes", "Made up"), ("Conventional", "Fleet\n\nID|Bus|Capacity|Price\ng|101|1.234|12,5"), ("Loads", "id|quantity\nd|7")));
        var market = Case("conventional=system.xlsx", "demand={file: system.xlsx, sheet: loads}");

        Assert.Equal(("101", 1.234, 12.5, 7), (market.Conventional[0].Bus, market.Conventional[0].Capacity[0], market.Conventional[0].Price[0], market.Demand[0].Quantity[0]));
        AssertMentions(Problem("demand=system.xlsx"), "Conventional, Loads", "sheet:");
    }

    [Theory]
    [InlineData("<c t=\"e\"><f>1/0</f><v>#DIV/0!</v></c>", "#DIV/0!")]
    [InlineData("<c r=\"C2\"><f>1+1</f><v></v></c>", "without its result")]
    [InlineData("<c><f>1+1</f></c>", "without its result")]
    public void A_failed_formula_is_not_read_as_the_default(string cell, string cause)
    {
        Write("units.xlsx", Workbook(("Sheet1", $"id|capacity|price\ng|<c><f>2+3</f><v>5</v></c>|{cell}")));
        AssertMentions(Problem("conventional=units.xlsx"), "units.xlsx:2:", cause);
    }

    [Theory]
    [InlineData("id;capacity\ng;1.234", "units.csv:2:", "decimal: comma")]
    [InlineData("id,capacity,price\ng,5,12,5", "units.csv:2:", "4 cells")]
    [InlineData("id,capacity\n\"g,5\nh,6", "units.csv:2:", "quote")]
    [InlineData("id,capacity\n\"two\nlines\",5\ng,-6", "units.csv:4:", "negative")]
    [InlineData("id,capacity,price\ng,5,NaN", "units.csv:2:", "not a finite number")]
    [InlineData("id,capacity,price\ng,12.34.5,1", "units.csv:2:", "not a finite number")]
    [InlineData("id,capacity,prise\ng,5,1", "units.csv:1:", "the nearest key is 'price'")]
    [InlineData("id,capacity,Capacity\ng,5,6", "units.csv:1:", "comes twice")]
    [InlineData("id,capacity (kW)\ng,5000", "units.csv:1:", "another unit")]
    [InlineData("id,capacity\ng,5\nh,6\nTotal,11", "units.csv:4:", "sum of the others")]
    [InlineData("\n\n", "units.csv:1:", "empty")]
    public void What_cannot_be_read_for_certain_is_refused_at_its_line(string text, string place, string cause)
    {
        Write("units.csv", text);
        AssertMentions(Problem("conventional=units.csv", "strategies.g=truthful"), place, cause);
    }

    [Theory]
    [InlineData("id;capacity\ng;1.234", ", decimal: comma", 1234)]
    [InlineData("id;capacity\ng;1.234", ", decimal: point", 1.234)]
    [InlineData("id;capacity;price\ng;1.234;0,5", "", 1234)]
    [InlineData("id;capacity\ng;1.234\nh;0.125", "", 1.234)]
    [InlineData("id;capacity\ng;1.230\nh;987", "", 1230)]
    [InlineData("id,capacity\ng,1.230\nh,987", "", 1.23)]
    [InlineData("Name,Pmax,Owner\ng,7,me", ", columns: {id: Name, capacity: Pmax}, ignore: [owner]", 7)]
    public void Keys_and_other_cells_settle_what_one_cell_leaves_open(string text, string keys, double capacity)
    {
        Write("units.csv", text);
        Assert.Equal(capacity, Case($"conventional={{file: units.csv{keys}}}").Conventional[0].Capacity[0]);
    }

    [Fact]
    public void Series_come_from_cells_or_from_defaults_by_id()
    {
        Write("data/farms.csv", "id,capacity,actual\na,9,\"{file: seen.csv, column: x}\"\nb,9,\"[7, 8]\"");
        Write("data/seen.csv", "x\n5\n6");
        Write("forecasts.csv", "b,a\n1,3\n2,4");
        var farms = Case("wind={file: data/farms.csv, defaults: {forecast: {file: forecasts.csv}, price: 2}}").Wind;

        Assert.Equal([(4.0, 6.0, 2.0), (2, 8, 2)], farms.Select(farm => (farm.Forecast[1], farm.Actual[1], farm.Price[0])));
    }

    private (string, double, double, double)[] Read(byte[] bytes)
    {
        Write("units.csv", bytes);
        return [.. Case("conventional=units.csv").Conventional.Select(unit => (unit.Id, unit.Capacity[0], unit.Price[0], unit.ReserveUp[0]))];
    }
}
