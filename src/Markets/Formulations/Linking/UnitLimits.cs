namespace Windfall.Markets.Formulations.Linking;

/// <summary>A unit's terms as the formulations and the tie rules read them.</summary>
internal static class UnitLimits
{
    extension(Bid bid)
    {
        public bool IsLinked => bid.Unit is not null || bid.Store is not null || bid.Block is not null;

        /// <summary>Its minimum output while it is on, above which its ramps are measured.</summary>
        public double Minimum => bid.Unit is { IsCommitted: true } unit ? unit.MinOutput : 0;

        /// <summary>Whether it is committed and has no capacity. That stops it whatever its terms, which withholding does not.</summary>
        public bool IsOut => bid.Unit is { IsCommitted: true } && bid is { Capacity: 0, Quantity: 0 };

        public bool CanRun => !bid.IsOut && bid.Minimum <= bid.Quantity + Schedule.Noise;

        /// <summary>How far its true capacity lies above its minimum.</summary>
        public double Headroom => Math.Max(Math.Max(bid.Capacity, bid.Quantity) - bid.Minimum, 0);

        /// <summary>The most that its output above the minimum may fall into its period: its ramp, unless its capacity falls further.</summary>
        /// <param name="mostBefore">Its <c>Headroom</c> in the period before.</param>
        public double MostFall(PeriodLength period, double mostBefore) =>
            bid.IsOut ? double.PositiveInfinity : Math.Max(bid.Unit!.RampDown * period.Hours, mostBefore - bid.Headroom);
    }

    extension(CarriedState before)
    {
        /// <summary>Null if nobody knows.</summary>
        public bool? WasOn => before.Hours is { } hours ? hours > 0 : before.Output is { } output ? output > 0 : null;

        /// <summary>How long it has been on, or off.</summary>
        public double Duration => Math.Abs(before.Hours ?? double.PositiveInfinity);

        /// <summary>How far its capacity lay above the minimum. Before the study, all that is known of that is its output.</summary>
        public double HeadroomOf(Bid bid) => Math.Max(before.Capacity, before.Output ?? 0) - bid.Minimum;

        /// <summary>Its output above the minimum. Null if the next period is free of ramps.</summary>
        public double? AboveMinimum(Bid bid) => bid.Unit is { IsCommitted: true } && before.WasOn == false ? 0 : before.Output is { } output ? Math.Max(output - bid.Minimum, 0) : null;
    }

    /// <summary>How many periods it takes for these hours to pass.</summary>
    public static int PeriodsIn(this PeriodLength period, double hours) => (int)Math.Clamp(Math.Ceiling(hours / period.Hours - 1e-9), 0, int.MaxValue / 2);
}
