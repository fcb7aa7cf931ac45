using Bfdn.Emulator.Bodies;
using Bfdn.Robot;

namespace Bfdn.Emulator.Api;

/// <summary>Puts a user's body among the mission's tags. It also lets <see cref="IBody"/> change while the offered API stays.</summary>
internal sealed class CustomBodyAdapter(RobotBody body, TagField? tags) : IBody
{
    public int Node => body.Node;

    public string? Trouble => body.Trouble;

    public void Sense(Surroundings here)
    {
        body.Sense(here);
        here.Tag = tags?.At(Node);
    }

    public bool Move(int turn) => body.Move(turn);

    public void PlaceAtRoot() => body.PlaceAtRoot();
}
