using System.Text.Json.Nodes;

namespace Windfall.Markets.Formulations.Reserves;

/// <summary>MW by which the required or needed reserve is missed, at <see cref="MarketSettings.ReserveShortfallPrice"/>.</summary>
internal readonly record struct ReserveShortfall(double Up, double Down)
{
    /// <summary>Adds it to a clearing's details, and a warning if there is any.</summary>
    public Clearing ReportIn(Clearing clearing, MarketSettings settings)
    {
        if (settings.ReserveShortfallPrice is null)
        {
            return clearing;
        }

        var (up, down) = this;
        return clearing with
        {
            Details = () =>
            {
                var details = clearing.Details?.Invoke() ?? new JsonObject();
                (details["reserve_up_shortfall"], details["reserve_down_shortfall"]) = (up, down);
                return details;
            },
            Warnings = [.. clearing.Warnings, .. Warning(up, "reserve_up"), .. Warning(down, "reserve_down")],
        };
    }

    private static string[] Warning(double missing, string key) => missing > Infeasibility.Visible
        ? [$"The need for {key} is not always met: the shortfall is priced at market.reserve_shortfall_price, and `windfall clear` shows it as {key}_shortfall."]
        : [];
}
