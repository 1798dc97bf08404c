namespace Windfall.Markets.Strategies;

/// <summary>The <c>learn</c> strategy: one bandit for each lever, all rewarded by the period's profit.</summary>
internal sealed class Learner(IReadOnlyList<LeverRange> ranges, int periodsPerDay) : IStrategy
{
    private const double Forgetting = 0.2;

    private readonly Bandit[] _bandits = [.. ranges.Select(range => new Bandit(range))];
    private readonly double[] _usualByPeriodOfDay = new double[periodsPerDay];
    private readonly Queue<int> _unheard = new();
    private double _usual;
    public Levers Bid(in BiddingContext context)
    {
        _unheard.Enqueue(context.Hour);
        var levers = default(Levers);
        double random = context.Random;
        foreach (var bandit in _bandits)
        {
            levers = levers.With(bandit.Lever, bandit.Choose(context.Hour + 1, ref random));
        }

        return levers;
    }

    /// <summary>Rewards are measured from the usual profit at this time of day, or the level of profit would drown the levers' effect.</summary>
    public void Observe(double profit)
    {
        int period = _unheard.Dequeue();
        double usual = period == 0 ? profit : period < periodsPerDay ? _usual : _usualByPeriodOfDay[period % periodsPerDay];
        foreach (var bandit in _bandits)
        {
            bandit.Reward(profit - usual);
        }

        _usual = usual + (profit - usual) * Math.Max(Forgetting, 1.0 / (period + 1));
        _usualByPeriodOfDay[period % periodsPerDay] = usual + (profit - usual) * Math.Max(Forgetting, 1.0 / (period / periodsPerDay + 1));
    }

    /// <summary>Exp3 (Auer et al., 2002) over a grid of values, with a learning rate that adapts to the size of the rewards.</summary>
    private sealed class Bandit
    {
        private const int GridSteps = 8;

        private readonly double[] _arms;
        private readonly double[] _gains;
        private readonly double[] _chances;
        private readonly Queue<(int Arm, double Chance)> _unrewarded = new();
        private double _variation;
        public Bandit(LeverRange range)
        {
            Lever = range.Lever;
            _arms = [.. Enumerable.Range(0, GridSteps + 1).Select(step => range.Low + (range.High - range.Low) * step / GridSteps)
                .Append(Math.Clamp(0, range.Low, range.High)).Distinct()];
            (_gains, _chances) = (new double[_arms.Length], new double[_arms.Length]);
        }

        public Lever Lever { get; }

        /// <param name="random">Uniform on [0, 1]. What the choice leaves of it is again uniform, for the next lever.</param>
        public double Choose(int round, ref double random)
        {
            double rate = _variation > 0 ? Math.Sqrt(2 * Math.Log(_arms.Length) / _variation) : 0;
            double exploring = Math.Min(1, 0.5 * Math.Sqrt((double)_arms.Length / round)), best = _gains.Max(), total = 0;
            for (int arm = 0; arm < _arms.Length; arm++)
            {
                total += _chances[arm] = Math.Exp(rate * (_gains[arm] - best));
            }

            for (int arm = 0; arm < _arms.Length; arm++)
            {
                _chances[arm] = (1 - exploring) * _chances[arm] / total + exploring / _arms.Length;
            }

            int chosen = 0;
            for (; chosen < _arms.Length - 1 && random >= _chances[chosen]; chosen++)
            {
                random -= _chances[chosen];
            }

            random /= _chances[chosen];
            _unrewarded.Enqueue((chosen, _chances[chosen]));
            return _arms[chosen];
        }

        public void Reward(double reward)
        {
            var (arm, chance) = _unrewarded.Dequeue();
            _gains[arm] += reward / chance;
            _variation += reward * reward / chance;
        }
    }
}
