namespace Windfall.Markets.Games.Payoffs;

/// <summary>Against one profile, profit is about straight between few breakpoints, so those are played and the rest is drawn in.</summary>
internal sealed class MarketLines(GameSession session, TableRunner runner) : IProfitLines
{
    private const int BreakpointsPerCurve = 48;

    private readonly Game _game = session.Game;

    public bool IsOneNode => _game.Case.MarketGridAt(0).Buses.Count == 1;

    public double[] Breakpoints(int seat, Profile rivals, MoveLine line, int most) =>
        MeritOrderBreakpoints.Find(_game, session.Declare, rivals.With(seat, line.Origin), line, most);

    public async Task<ProfitCurve[][]> CurvesAsync(int seat, IReadOnlyList<Profile> rivals, IReadOnlyList<MoveLine> lines)
    {
        var memory = session.Curves[seat];
        ProfitCurve[][] curves = [.. lines.Select(_ => new ProfitCurve[rivals.Count])];
        List<(int Line, int Rival, double[] Places)> unknown = [];
        for (int line = 0; line < lines.Count; line++)
        {
            for (int rival = 0; rival < rivals.Count; rival++)
            {
                if (memory.TryGet((lines[line], rivals[rival]), out var known))
                {
                    curves[line][rival] = known;
                }
                else
                {
                    unknown.Add((line, rival, KnotsOf(seat, rivals[rival], lines[line])));
                }
            }
        }

        if (unknown.Count == 0)
        {
            return curves;
        }

        var profiles = unknown.SelectMany(curve => curve.Places.Select(place => rivals[curve.Rival].With(seat, lines[curve.Line].At(place))));
        var played = (await session.PlayAsync(runner, _game.Table(_game.Part(profiles, _game.Players[seat].Profit))))[0];
        int firstRow = 0;
        foreach (var (line, rival, places) in unknown)
        {
            curves[line][rival] = new(places, [.. Enumerable.Range(firstRow, places.Length).Select(row => played.Mean(row))]);
            memory.Set((lines[line], rivals[rival]), curves[line][rival]);
            firstRow += places.Length;
        }

        return curves;
    }

    private double[] KnotsOf(int seat, Profile rivals, MoveLine line) =>
        [.. line.SidesOf(Breakpoints(seat, rivals, line, BreakpointsPerCurve)).Append(line.Low).Append(line.High).Distinct().Order()];
}
