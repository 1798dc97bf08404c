using MathNet.Numerics.LinearAlgebra;

namespace Windfall.Markets.Games.FiniteGames;

/// <summary>The equations of a <see cref="LogitPath"/> at one point.</summary>
/// <param name="Probabilities">By player and action.</param>
/// <param name="Residuals">By action: its log-probability less that in the logit response to the others.</param>
/// <param name="Slopes">By action, then unknown.</param>
/// <param name="Weights">By unknown: what it counts for in a length. An action that is hardly played hardly counts.</param>
internal sealed record Linearised(double[][] Probabilities, Vector<double> Residuals, Matrix<double> Slopes, Vector<double> Weights);

/// <summary>How far play is from everybody's logit response to it.</summary>
internal sealed class LogitResponse(NormalForm game, WorkMeter work)
{
    private const double MicrosecondsPerTerm = 0.002;

    /// <summary>Keeps products of probabilities from becoming zero, since they are divided again.</summary>
    private const double LeastProbability = 1e-25;

    /// <summary>By player: the place of its first action among all.</summary>
    private readonly int[] _first = [.. game.Actions.Select((_, player) => game.Actions[..player].Sum())];
    private readonly int _actions = game.Actions.Sum();

    public Linearised At(Vector<double> point)
    {
        double precision = double.ExpM1(point[_actions]);
        double[][] play = [.. _first.Select((first, player) => Softmax(point.SubVector(first, game.Actions[player]).ToArray()))];
        double[] chances = [.. play.SelectMany(own => own)];
        double[][] pairs = PairPayoffs(chances);
        var residuals = Vector<double>.Build.Dense(_actions);
        var slopes = Matrix<double>.Build.Dense(_actions, _actions + 1);
        double[] weights = [.. chances, 1];
        foreach (var (player, first) in _first.Index())
        {
            // Any one other player's actions give the expected payoffs.
            int other = (player + 1) % game.Players;
            double[][] own = pairs[first..(first + game.Actions[player])];
            double[] payoffs = Array.ConvertAll(own, row => CorrelatedPlay.Expected(row[_first[other]..], play[other]));
            double[] logits = Array.ConvertAll(payoffs, payoff => precision * payoff);
            double[] response = Softmax(logits);
            double level = LogSumExp(logits);
            double mean = CorrelatedPlay.Expected(payoffs, response);
            double[] meanPairs = new double[_actions];
            for (int action = 0; action < own.Length; action++)
            {
                RowArithmetic.AddMultiple(meanPairs, own[action], response[action]);
            }

            for (int action = 0; action < own.Length; action++)
            {
                int row = first + action;
                residuals[row] = point[row] - logits[action] + level;
                weights[row] = Math.Max(weights[row], response[action]);
                for (int column = 0; column < _actions; column++)
                {
                    bool isOwn = column >= first && column < first + own.Length;
                    double advantage = own[action][column] - meanPairs[column] - (payoffs[action] - mean);
                    slopes.At(row, column, isOwn ? 0 : -precision * chances[column] * advantage);
                }

                slopes.At(row, row, 1);
                slopes.At(row, _actions, -(1 + precision) * (payoffs[action] - mean));
            }
        }

        work.Charge(MicrosecondsPerTerm * (game.Payoffs[0].Length * game.Players * game.Players + Math.Pow(_actions, 3) / 3) + 20);
        return new(play, residuals, slopes, Vector<double>.Build.Dense(weights));
    }

    private static double LogSumExp(double[] values)
    {
        double largest = values.Max();
        return largest + Math.Log(values.Sum(value => Math.Exp(value - largest)));
    }

    private static double[] Softmax(double[] values)
    {
        double level = LogSumExp(values);
        return Array.ConvertAll(values, value => Math.Max(Math.Exp(value - level), LeastProbability));
    }

    /// <summary>By one player's action and another's: what the first expects if both are played.</summary>
    private double[][] PairPayoffs(double[] chances)
    {
        double[][] pairs = [.. chances.Select(_ => new double[_actions])];
        int[] places = new int[game.Players];
        int index = 0;
        foreach (int[] cell in NormalForm.Cells(game.Actions))
        {
            double chance = 1;
            for (int player = 0; player < places.Length; player++)
            {
                places[player] = _first[player] + cell[player];
                chance *= chances[places[player]];
            }

            for (int player = 0; player < places.Length; player++)
            {
                double weighted = chance * game.Payoffs[player][index];
                double[] row = pairs[places[player]];
                foreach (int place in places)
                {
                    row[place] += weighted;
                }
            }

            index++;
        }

        for (int row = 0; row < _actions; row++)
        {
            for (int column = 0; column < _actions; column++)
            {
                pairs[row][column] /= chances[row] * chances[column];
            }
        }

        return pairs;
    }
}
