namespace Windfall.Markets.Stages;

/// <summary>
/// One step on a period's way to delivery. It starts from the position that the stage before it left, and pays for its own part.
/// </summary>
internal abstract class Stage
{
    /// <summary>What holds for it. A stage that declares nothing switches every shortcut off.</summary>
    public virtual Shortcuts Allows => Shortcuts.None;

    /// <summary>Enters what one participant receives from it.</summary>
    /// <param name="place">Its own among the stages.</param>
    public abstract void Pay(PeriodEntries period, int place, int participant, RunningTotals totals);

    /// <summary>Enters its own figures of the system.</summary>
    /// <inheritdoc cref="Pay"/>
    public virtual void Record(PeriodEntries period, int place, RunningTotals totals)
    {
    }
}

/// <summary>
/// A stage that the market operator clears, on the bids and before the weather is known. After the first, such a stage gets each horizon
/// with the clearings before it as <see cref="Horizon.Earlier"/>, and answers with everybody's whole new position.
/// Where periods are linked, <see cref="Horizon.Before"/> is where its own last answer left everybody.
/// </summary>
internal abstract class MarketStage : Stage
{
    public abstract HorizonClearer CreateClearer();
}
