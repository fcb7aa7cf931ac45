namespace Bfdn.Emulator.Scenarios;

/// <summary>The planned events that have yet to happen, in the order of their rounds.</summary>
public sealed class EventSchedule(IEnumerable<ScenarioEvent> events)
{
    private readonly Queue<ScenarioEvent> _coming = new(events.OrderBy(planned => planned.Round));

    public IEnumerable<ScenarioEvent> Coming => _coming;

    /// <summary>Something is still to come that can get a stuck mission going again.</summary>
    public bool HelpIsComing => _coming.Any(planned => planned.What is EventKind.CarryBack or EventKind.Thaw or EventKind.Resume);

    /// <summary>Takes the next event, if it is due by this round.</summary>
    public ScenarioEvent? TakeDue(long round) => _coming.TryPeek(out ScenarioEvent next) && next.Round <= round ? _coming.Dequeue() : null;
}
