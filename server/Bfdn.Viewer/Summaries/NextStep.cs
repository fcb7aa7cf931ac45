namespace Bfdn.Viewer.Summaries;

/// <summary>What the operator must do now. The text names no command and no button, so that it suits a page and a terminal alike.</summary>
/// <param name="Actions">The ways to tell the planner that it is done, the likeliest first.</param>
/// <param name="Robot">The robot that the actions are about, if any.</param>
/// <param name="Command">A command to try, for which there can be no button.</param>
public sealed record NextStep(string Text, IReadOnlyList<StepAction> Actions, string? Robot = null, string? Command = null)
{
    public bool Equals(NextStep? other) =>
        (Text, Robot, Command) == (other?.Text, other?.Robot, other?.Command) && Actions.SequenceEqual(other!.Actions);

    public override int GetHashCode() => HashCode.Combine(Text, Robot, Command);
}

/// <param name="Label">On its button.</param>
/// <param name="Control">The name of its command and its route.</param>
public sealed record StepAction(string Label, string Control);
