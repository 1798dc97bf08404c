using System.Reflection;
using System.Runtime.InteropServices;
using static Windfall.Markets.Bids.ParticipantKind;

namespace Windfall.Markets.Bids;

/// <summary>The ways in which a bid can leave the truth. <see cref="Levers"/> has a property for each, in this order.</summary>
public enum Lever
{
    [Lever("MW taken off a farm's declared downward range (χ).", Wind, Refusal = "is for wind farms only, as nobody else declares a range")]
    ShrinkDown,

    [Lever("MW taken off a farm's declared upward range.", Wind, Refusal = "is for wind farms only, as nobody else declares a range")]
    ShrinkUp,

    [Lever("MW not offered or not bid for. Wind and demand overstate with a negative value.", Conventional, Wind, ParticipantKind.Demand, ParticipantKind.Storage, Block)]
    Withhold,

    [Lever("Added to a producer's energy price, taken off a consumer's.", Conventional, Wind, ParticipantKind.Demand, ParticipantKind.Storage, Block)]
    Markup,

    [Lever("Added to both reserve prices.", Conventional, Wind, ParticipantKind.Storage, Refusal = "is for producers only, as demand offers no reserve")]
    ReserveMarkup,

    [Lever("Added to the price for up activation, and taken off that for down.", Conventional, Wind, ParticipantKind.Storage, Refusal = "is for producers only, as nobody else is activated")]
    ActivationMarkup,

    [Lever("Added to a committed unit's start costs.", Conventional, Refusal = "is for conventional units only, as nobody else starts")]
    StartMarkup,

    [Lever("In a redispatch market: added to the offers to move up, and taken off those to move down.", Conventional, Wind,
        Refusal = "is for units and farms only, as nobody else is redispatched")]
    RedispatchMarkup,

    [Lever("Added to markup in the intraday auction.", Conventional, Wind, ParticipantKind.Demand,
        Refusal = "is for units, farms and demand only, as stores and blocks keep their schedules")]
    IntradayMarkup,

    [Lever("Added to withhold in the intraday auction.", Conventional, Wind, ParticipantKind.Demand,
        Refusal = "is for units, farms and demand only, as stores and blocks keep their schedules")]
    IntradayWithhold,

    [Lever("The MW by which it moves against each MW of the imbalance that the TSO publishes.", Conventional, Wind, ParticipantKind.Storage,
        Refusal = "is for units, farms and stores only, as nobody else can move in real time")]
    React,
}

/// <summary>A value for each <see cref="Lever"/>. The default is the truth.</summary>
public readonly record struct Levers(double ShrinkDown = 0, double ShrinkUp = 0, double Withhold = 0, double Markup = 0, double ReserveMarkup = 0)
{
    public double ActivationMarkup { get; init; }

    public double StartMarkup { get; init; }

    public double RedispatchMarkup { get; init; }

    public double IntradayMarkup { get; init; }

    public double IntradayWithhold { get; init; }

    public double React { get; init; }

    internal static IReadOnlyList<Lever> All { get; } = Enum.GetValues<Lever>();

    public double this[Lever lever] => MemoryMarshal.Cast<Levers, double>(new ReadOnlySpan<Levers>(in this))[(int)lever];

    public Levers With(Lever lever, double value)
    {
        var copy = this;
        MemoryMarshal.Cast<Levers, double>(new Span<Levers>(ref copy))[(int)lever] = value;
        return copy;
    }

    internal Levers Plus(in Levers other)
    {
        if (other == default)
        {
            return this;
        }

        var sum = this;
        for (var lever = default(Lever); (int)lever < All.Count; lever++)
        {
            sum = other[lever] == 0 ? sum : sum.With(lever, this[lever] + other[lever]);
        }

        return sum;
    }

    /// <summary>The lever's name in study files and results.</summary>
    internal static string KeyOf(Lever lever) => OutputKeys<Lever>.All[(int)lever];

    internal static LeverAttribute Describe(Lever lever) => typeof(Lever).GetField(lever.ToString())!.GetCustomAttribute<LeverAttribute>()!;
}

/// <summary>What a lever does, and who may use it.</summary>
[AttributeUsage(AttributeTargets.Field)]
internal sealed class LeverAttribute(string meaning, params ParticipantKind[] kinds) : Attribute
{
    public string Meaning => meaning;

    public IReadOnlyList<ParticipantKind> For => kinds;

    /// <summary>What anybody else is told.</summary>
    public string Refusal { get; set; } = "cannot be used by this kind of participant";
}
