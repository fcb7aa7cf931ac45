using Bfdn.Robot;

namespace Bfdn.Emulator.Bodies;

/// <summary>What carries a robot through a world, and senses for it.</summary>
internal interface IBody
{
    /// <summary>The node of the world where it stands.</summary>
    int Node { get; }

    void Sense(Surroundings here);

    /// <summary>Leaves by the side that is <paramref name="turn"/> steps clockwise from the way in. False if it hit a wall.</summary>
    bool Move(int turn);

    /// <summary>It is put at the root, facing north.</summary>
    void PlaceAtRoot();
}
