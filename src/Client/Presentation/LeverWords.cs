using System.Globalization;

namespace Windfall.Client.Presentation;

/// <summary>Phrases about levers and actions.</summary>
internal static class LeverWords
{
    /// <summary>An action that moves more of its members' levers is summed up.</summary>
    private const int MostListed = 3;

    /// <summary>An action as it follows "by", such as "declaring 18 MW less downward range".</summary>
    public static string Action(IReadOnlyDictionary<string, double> levers)
    {
        var used = Used(levers);
        bool variesByMember = Array.Exists(used, lever => lever.Least != lever.Most && MemberOf(lever.Key) is not null);
        var phrases = used.Length > MostListed || variesByMember
            ? used.GroupBy(lever => LeverOf(lever.Key)).Select(Summary)
            : used.Select(Move);
        return Words.List(phrases.DefaultIfEmpty("bidding truthfully"));
    }

    /// <summary>An action as a table shows it, such as "shrink_down 18".</summary>
    public static string Setting(IReadOnlyDictionary<string, double> levers)
    {
        static string Whole(UsedLever lever) =>
            $"{lever.Key} {ValueOf(lever.Least)}{(lever.Least == lever.Most ? "" : $" to {ValueOf(lever.Most)} by period")}";
        static string Counted(IGrouping<Lever, UsedLever> same) =>
            $"{Levers.KeyOf(same.Key)} on {Words.Count(same.DistinctBy(lever => MemberOf(lever.Key)).Count(), "member")}";

        var used = Used(levers);
        bool isLong = used.Length > MostListed || used.Count(lever => lever.Least != lever.Most) > 1;
        var phrases = isLong && Array.TrueForAll(used, lever => MemberOf(lever.Key) is not null)
            ? used.GroupBy(lever => LeverOf(lever.Key)).Select(Counted)
            : used.Select(Whole);
        return string.Join(", ", phrases.DefaultIfEmpty("truthful"));
    }

    public static bool IsTruthful(IReadOnlyDictionary<string, double> levers) => Used(levers).Length == 0;

    /// <summary>One value, or one for each period.</summary>
    public static IReadOnlyList<double> ValuesOf(IReadOnlyDictionary<string, double> levers, string key) =>
        (levers as LeversByPeriod)?.Lists[key] ?? [levers[key]];

    /// <summary>The lever itself, of <c>member.lever</c>.</summary>
    public static string LeverKey(string key) => key[(key.LastIndexOf('.') + 1)..];

    /// <summary>A lever with its unit, for an axis.</summary>
    public static string LeverAxis(string key) => LeverOf(key) switch
    {
        Lever.Markup or Lever.ActivationMarkup or Lever.RedispatchMarkup or Lever.IntradayMarkup => $"{key} ({Measure.PerMegawattHour})",
        Lever.ReserveMarkup => $"{key} ({Measure.PerMegawatt})",
        Lever.StartMarkup => $"{key} (currency)",
        Lever.React => $"{key} (MW for each MW of imbalance)",
        _ => $"{key} (MW)",
    };

    /// <summary>A step's own markup counts as a markup.</summary>
    private static Lever LeverOf(string key) => Levers.All.FirstOrDefault(lever => Levers.KeyOf(lever) == LeverKey(key), Lever.Markup);

    private static string? MemberOf(string key) => key == LeverKey(key) ? null : key[..key.LastIndexOf('.')];

    private static UsedLever[] Used(IReadOnlyDictionary<string, double> levers) =>
    [
        .. from key in levers.Keys
           let values = ValuesOf(levers, key)
           where values.Any(value => value != 0)
           select new UsedLever(key, values.Min(), values.Max()),
    ];

    /// <summary>With all its digits, since 19.999 may gain where 20 does not.</summary>
    private static string ValueOf(double value) => value.ToString("#,0.######", CultureInfo.InvariantCulture);

    private static string Summary(IGrouping<Lever, UsedLever> same)
    {
        string[] members = [.. same.Select(lever => MemberOf(lever.Key)).OfType<string>().Distinct()];
        bool isOwnToo = same.Any(lever => MemberOf(lever.Key) is null);
        string who = members.Length > MostListed ? Words.Count(members.Length, "member") : Words.List(members.DefaultIfEmpty(""));
        string verb = (same.Key, IsUp: same.All(lever => lever.Least >= 0), IsDown: same.All(lever => lever.Most <= 0)) switch
        {
            (Lever.Markup, true, _) => "taking markups",
            (Lever.Markup, _, true) => "taking negative markups",
            (Lever.Markup, _, _) => "moving prices up and down",
            (Lever.Withhold, true, _) => "withholding",
            _ => $"setting {Levers.KeyOf(same.Key)}",
        };
        return isOwnToo ? verb : $"{verb} with {who}";
    }

    private static string Move(UsedLever lever)
    {
        var (key, value, most) = lever;
        if (value != most)
        {
            return $"setting {key} from {Amount.Text(value)} to {Amount.Text(most)} by period";
        }

        string size = ValueOf(Math.Abs(value));
        string direction = value > 0 ? "less" : "more";
        string opposite = value > 0 ? "more" : "less";
        return LeverOf(key) switch
        {
            Lever.Markup when StrategySettings.StepOf(LeverKey(key)) is int step => $"asking {size} per MWh {opposite} on step {step}",
            Lever.ShrinkDown => $"declaring {size} MW {direction} downward range",
            Lever.ShrinkUp => $"declaring {size} MW {direction} upward range",
            Lever.Withhold => $"bidding {size} MW {direction}",
            Lever.Markup => $"taking a markup of {ValueOf(value)} per MWh",
            Lever.ActivationMarkup => $"asking {size} per MWh {opposite} for activation",
            Lever.RedispatchMarkup => $"asking {size} per MWh {opposite} for redispatch",
            Lever.IntradayMarkup => $"taking a markup of {ValueOf(value)} per MWh intraday",
            Lever.IntradayWithhold => $"bidding {size} MW {direction} intraday",
            Lever.React => $"moving {size} MW {(value > 0 ? "against" : "with")} each MW of the published imbalance",
            Lever.StartMarkup => $"asking {size} {opposite} for a start",
            _ => $"asking {size} per MW {opposite} for reserve",
        } + (MemberOf(key) is { } member ? $" with {member}" : "");
    }

    private sealed record UsedLever(string Key, double Least, double Most);
}
