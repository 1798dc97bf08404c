using System.CommandLine;
using System.Globalization;
using System.Net;
using Windfall.Grains.Clustering;
using Windfall.Markets.Studies;

namespace Windfall.Silo;

/// <summary>An option that falls back on an environment variable: <c>--gateway-port</c> on <c>WINDFALL_GATEWAY_PORT</c>.</summary>
internal sealed class Flag : Option<string>
{
    private readonly string _variable;

    public Flag(string name, string value, string description)
        : base(name)
    {
        _variable = $"WINDFALL_{name.TrimStart('-').Replace('-', '_').ToUpperInvariant()}";
        (HelpName, Description) = (value, $"{description} [{_variable}]");
    }

    public string? Text(ParseResult parsed) => parsed.GetValue(this) ?? ClusterAccess.Variable(_variable);

    public int? Number(ParseResult parsed, int most) => Text(parsed) switch
    {
        null => null,
        var text when int.TryParse(text, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= most => number,
        _ => throw Refuse(parsed, $"a whole number from 1 to {most}"),
    };

    public int? Port(ParseResult parsed) => Number(parsed, IPEndPoint.MaxPort);

    public TimeSpan? Duration(ParseResult parsed) => Text(parsed) switch
    {
        null => null,
        [.. var digits, var unit] when ushort.TryParse(digits, CultureInfo.InvariantCulture, out ushort count) && count > 0 && Seconds(unit) is { } seconds =>
            TimeSpan.FromSeconds(count * seconds),
        _ => throw Refuse(parsed, "a whole number with s, m, h or d, such as 30d"),
    };

    public IPAddress? Address(ParseResult parsed) => Text(parsed) switch
    {
        null => null,
        "localhost" => IPAddress.Loopback,
        var text => IPAddress.TryParse(text, out IPAddress? address) ? address : throw Refuse(parsed, "an IP address of this machine"),
    };

    public StudyException Refuse(ParseResult parsed, string wanted) => new(parsed.GetValue(this) is null ? _variable : Name, $"must be {wanted}");

    private static long? Seconds(char unit) => unit switch { 's' => 1, 'm' => 60, 'h' => 3600, 'd' => 86_400, _ => null };
}
