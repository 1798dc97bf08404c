using MathNet.Numerics.LinearAlgebra;

namespace Windfall.Markets.Games.FiniteGames;

/// <summary>
/// A Nash equilibrium of any number of players, as the end of the path of logit responses (McKelvey and Palfrey, 1995). It starts
/// where everybody plays at random, and is followed by prediction and correction as the players grow more precise (Turocy, 2005).
/// </summary>
/// <remarks>A point on the path is each action's log-probability, and then log(1 + precision).</remarks>
internal sealed class LogitPath
{
    /// <summary>
    /// At this precision, an action that falls short by a tenth of a unit is played once in 20,000 times as often as the best.
    /// </summary>
    private const double LastPrecision = 100;

    /// <summary>An action with less than this share of an even chance is not played.</summary>
    private const double LeastShare = 2e-3;

    private const int MostSteps = 2000;
    private const int MostCorrections = 5;
    private const double ShortestStep = 1e-7;
    private const double LongestStep = 0.5;
    private const double Accuracy = 1e-4;

    private readonly LogitResponse _response;
    private readonly int _unknowns;

    private LogitPath(NormalForm game, WorkMeter work)
    {
        _response = new(game, work);
        _unknowns = game.Actions.Sum() + 1;
    }

    /// <param name="game">With payoffs in units of the regret that matters.</param>
    /// <returns>By player and action; null if the path was lost or the work ran out.</returns>
    public static double[][]? Solve(NormalForm game, WorkMeter work)
    {
        var path = new LogitPath(game, work);
        var point = Vector<double>.Build.DenseOfEnumerable(
            [.. game.Actions.SelectMany(count => Enumerable.Repeat(-Math.Log(count), count)), 0]);
        var tangent = path.Tangent(path._response.At(point), path.Last);
        double length = 0.01;
        for (int step = 0; step < MostSteps && length > ShortestStep && work.Left > 0; step++)
        {
            if (path.Correct(point + length * tangent, tangent, length) is not var (next, linearised, corrections))
            {
                length /= 2;
                continue;
            }

            point = next;
            tangent = path.Tangent(linearised, tangent);
            length = Math.Min(length * (corrections <= 2 ? 1.6 : corrections <= 3 ? 1.1 : 0.8), LongestStep);
            if (double.ExpM1(point[path._unknowns - 1]) >= LastPrecision)
            {
                return Array.ConvertAll(linearised.Probabilities, Played);
            }
        }

        return null;
    }

    private Vector<double> Last => Vector<double>.Build.Dense(_unknowns, unknown => unknown == _unknowns - 1 ? 1 : 0);

    private static double[] Played(double[] chances) =>
        Probabilities.From(chances.Select(chance => chance * chances.Length < LeastShare ? 0 : chance));

    private static double Length(Vector<double> change, Linearised at) =>
        Math.Sqrt(change.PointwiseMultiply(at.Weights).DotProduct(change));

    /// <summary>The change that moves the equations by so much, and lies so far along a direction.</summary>
    private static Vector<double> Change(Linearised at, Vector<double> direction, Vector<double> wanted) =>
        at.Slopes.InsertRow(at.Slopes.RowCount, direction.PointwiseMultiply(at.Weights)).LU().Solve(wanted);

    /// <summary>Of unit length, and on the same side as the one before.</summary>
    private Vector<double> Tangent(Linearised at, Vector<double> before)
    {
        var tangent = Change(at, before, Last);
        return tangent / Length(tangent, at);
    }

    /// <summary>Newton's method across the path. It must not go far, or it could land on another.</summary>
    private (Vector<double> Point, Linearised At, int Corrections)? Correct(Vector<double> point, Vector<double> tangent, double length)
    {
        double reach = length / 2;
        for (int corrections = 1; corrections <= MostCorrections; corrections++)
        {
            var at = _response.At(point);
            var change = Change(at, tangent, Vector<double>.Build.DenseOfEnumerable([.. -at.Residuals, 0]));
            double distance = Length(change, at);
            if (double.IsNaN(distance) || distance > reach)
            {
                return null;
            }

            point += change;
            if (distance <= Accuracy * Math.Min(1, 100 * length))
            {
                return (point, at, corrections);
            }

            reach = distance * 0.7;
        }

        return null;
    }
}
