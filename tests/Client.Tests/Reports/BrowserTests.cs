using System.Collections.Concurrent;
using System.Xml.Linq;
using PuppeteerSharp;
using Windfall.Client.Tests.Support;

namespace Windfall.Client.Tests.Reports;

[Collection(nameof(Results))]
public sealed class BrowserTests(Results results, Chromium chromium) : IClassFixture<Chromium>
{
    private const string HostileName = "</script><img src=x onerror=window.hacked=1>";

    /// <summary>Goes through every menu, hovers over every plot, and names the views that hold no mark in a leading colour.</summary>
    private const string FindBlankViews = """
        () => [...document.querySelectorAll("figure")].flatMap((figure) => {
          const blank = [];
          const inspect = () => {
            const plot = figure.querySelector(".plot");
            const { x, y, width, height } = plot.getBoundingClientRect();
            for (let step = 1; step < 10; step++) {
              plot.querySelector("svg").dispatchEvent(new MouseEvent("mousemove", { bubbles: true, clientX: x + width * step / 10, clientY: y + height / 2 }));
            }
            const marks = [...plot.querySelectorAll("svg [stroke='#0072b2'], svg [fill='#0072b2'], svg [fill='#08396b'], svg [fill='#569fcf']")].filter((mark) => mark.getBoundingClientRect().bottom > y + 30);
            if (marks.length === 0 || plot.innerHTML.includes("NaN")) blank.push(figure.querySelector("h3").textContent);
          };
          inspect();
          for (const menu of figure.querySelectorAll("select")) {
            for (let index = menu.length - 1; menu.length > 1 && index >= 0; index--) {
              menu.selectedIndex = index;
              menu.dispatchEvent(new Event("change"));
              inspect();
            }
          }
          return blank;
        })
        """;

    [ChromiumTheory]
    [InlineData("run", "sweep", "Welfare against the first point|Consumer cost against the first point|Reserve cost|Load shed|Dispatch|Merit order|Prices by hour|Dispatch by hour|Reserve held by hour|Path of withhold|Profit distributions|Convergence of the estimate")]
    [InlineData("run", "day", "Dispatch and price|Stores' levels|Commitment|Prices by hour|Profit against the first point")]
    [InlineData("run", "pivotal", "Merit order|Profit distributions")]
    [InlineData("run", "hostile", "Profit|Profit distributions")]
    [InlineData("incentives", "pivotal", "Gain from the best deviation|Profit of mid")]
    [InlineData("incentives", "hostile", "Profit of __proto__")]
    [InlineData("incentives", "pocket", "Sources of the gain|Gain by member and time|Offers in the best period|Prices and full lines")]
    [InlineData("run", "pocket", "Prices and full lines")]
    [InlineData("run", "stages", "Prices by hour|Volumes after the day ahead by hour|Size of the imbalance by hour")]
    [InlineData("run", "zones", "Prices and full lines|Overloads and moves")]
    [InlineData("equilibrium", "pocket", "Prices and full lines")]
    [InlineData("equilibrium", "pivotal", "Path of markup|Remaining regret|The system against truthful bids")]
    [InlineData("equilibrium", "hostile", "Path of withhold|Welfare against truthful bids")]
    public async Task Every_chart_is_drawn_with_no_error_and_no_request(string command, string study, string titles)
    {
        await using IPage page = await chromium.NewPageAsync();
        ConcurrentQueue<string> problems = [];
        ConcurrentQueue<string> requests = [];
        string address = AddressOf(command, study);
        page.Console += (_, entry) => problems.Enqueue(entry.Message.Text);
        page.PageError += (_, error) => problems.Enqueue(error.Message);
        page.Request += (_, sent) => requests.Enqueue(sent.Request.Url);
        await page.GoToAsync(address);

        Assert.Empty(await page.EvaluateFunctionAsync<string[]>(FindBlankViews));
        Assert.Empty(titles.Split('|').Except(await TextsAsync(page, "figure h3")));
        Assert.False(await page.EvaluateExpressionAsync<bool>("'hacked' in window || document.images.length > 0"));
        Assert.Empty(problems);
        Assert.Equal([address], requests.Except(["data:,"]));
    }

    [ChromiumTheory]
    [InlineData("run")]
    public async Task Names_stay_text_in_the_page_and_in_a_saved_chart(string command)
    {
        await using IPage page = await chromium.NewPageAsync();
        await page.GoToAsync(AddressOf(command, "hostile"));
        string saved = await page.EvaluateFunctionAsync<string>("""
            () => new Promise((resolve) => {
              HTMLAnchorElement.prototype.click = function () { resolve(this.href); };
              [...document.querySelectorAll("figure")].find((figure) => figure.querySelector("h3").textContent === "Profit distributions").querySelector("button").click();
            })
            """);
        XElement svg = XElement.Parse(Uri.UnescapeDataString(saved[(saved.IndexOf(',') + 1)..]));

        Assert.Equal(["</title><script>window.hacked=1</script>"], await TextsAsync(page, "h1"));
        Assert.Contains(HostileName, await TextsAsync(page, "th"));
        Assert.Equal("{http://www.w3.org/2000/svg}svg", svg.Name.ToString());
        Assert.Empty(new[] { "{a|b} {c} <!--", "__proto__" }.Except(svg.Descendants().Select(element => element.Value)));
    }

    [ChromiumTheory]
    [InlineData("incentives")]
    public async Task Charts_come_back_after_a_window_had_no_room_for_them(string command)
    {
        await using IPage page = await chromium.NewPageAsync();
        await page.GoToAsync(AddressOf(command, "pivotal"));
        await page.EvaluateExpressionAsync("""["30px", ""].forEach((width) => { document.body.style.width = width; dispatchEvent(new Event("resize")); })""");
        Assert.Empty(await page.EvaluateFunctionAsync<string[]>(FindBlankViews));
    }

    private static Task<string[]> TextsAsync(IPage page, string selector) =>
        page.EvaluateFunctionAsync<string[]>("(selector) => [...document.querySelectorAll(selector)].map((element) => element.textContent)", selector);

    private string AddressOf(string command, string study) => new Uri(Path.Combine(results.Of(command, study).Folder, "report.html")).AbsoluteUri;
}
